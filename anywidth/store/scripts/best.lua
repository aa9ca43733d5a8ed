-- The order or the minor, with the job as it stood at the same moment.
local owner, id, part = ARGV[1], ARGV[2], ARGV[3]
if get(id, 'owner') ~= owner then return 'missing' end
if not get(id, 'upper_bound') then return 'no_result' end
return {view(id), call('HGET', key(id, 'best'), part) or ''}
