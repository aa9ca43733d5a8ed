local owner, id = ARGV[1], ARGV[2]
if get(id, 'owner') ~= owner then return 'missing' end
work_even_if_full()
revoke_all(id)
call('UNLINK', unpack(keys_of(id)))
call('ZREM', jobs_key(owner), id)
call('ZREM', EXPIRING, owner .. ':' .. id)
call('SREM', queued_key(owner), id)
call('SREM', RUNNING, id)
call('PUBLISH', NEWS, id)
return {}
