-- Makes a job of an uploaded graph and queues it.
local fields, request_key, max_queued = cjson.decode(ARGV[1]), ARGV[2], tonumber(ARGV[3])
local piece_count, initial_order = tonumber(ARGV[4]), ARGV[5]
local id, owner = fields.id, fields.owner
if get(id, 'id') then return view(id) end

local function instead(reply)
  call('UNLINK', key(id, 'graph'))
  return reply
end

-- The last tenth is kept for the results of jobs that were accepted.
local function is_nearly_full()
  local memory = call('INFO', 'memory')
  local limit = tonumber(string.match(memory, '\nmaxmemory:(%d+)') or 0)
  return limit > 0 and tonumber(string.match(memory, 'used_memory:(%d+)')) > 0.9 * limit
end

local request = request_key ~= '' and PREFIX .. 'request:' .. owner .. ':' .. request_key
local earlier = request and call('GET', request)
if earlier then
  return instead(get(earlier, 'fingerprint') == fields.fingerprint and view(earlier) or 'key_reused')
end
if call('SCARD', queued_key(owner)) >= max_queued then return instead('queue_full') end
if is_nearly_full() then return instead(redis.error_reply('OOM the job would leave too little of maxmemory')) end
if call('HLEN', key(id, 'graph')) ~= piece_count then return redis.error_reply('ERR Redis lost part of the upload') end

call('SET', PREFIX .. 'version', VERSION)
call('PERSIST', key(id, 'graph'))
for name, value in pairs(fields) do set(id, name, value) end
set(id, 'created_at', seconds(now()), 'elapsed', 0)
if initial_order ~= '' then call('HSET', key(id, 'best'), 'order', initial_order) end
if request then
  call('SET', request, id)
  set(id, 'request', request)
end
call('ZADD', jobs_key(owner), call('HINCRBY', SERVICE, 'submitted', 1), id)
start(id)
return view(id)
