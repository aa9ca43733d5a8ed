-- The next cursor, then jobs, newest first.
local owner, limit, before = ARGV[1], tonumber(ARGV[2]), ARGV[3]
local listed = call('ZREVRANGEBYSCORE', jobs_key(owner), before, '-inf', 'WITHSCORES', 'LIMIT', 0, limit + 1)
local reply = {#listed > 2 * limit and listed[2 * limit] or ''}
for i = 1, math.min(#listed, 2 * limit), 2 do
  if get(listed[i], 'id') then table.insert(reply, view(listed[i])) end
end
return reply
