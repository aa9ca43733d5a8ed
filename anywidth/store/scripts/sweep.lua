-- Every worker and API process runs this about once a second. Returns counts.
local worker = ARGV[1]
work_even_if_full()
call('SET', PREFIX .. 'version', VERSION)

-- The lease clock all but stands still while Redis is away: a run that could not renew its lease is not dead.
local time = now()
local passed = time - tonumber(call('HGET', SERVICE, 'swept_at') or time)
local clock = tonumber(call('HINCRBYFLOAT', SERVICE, 'clock', seconds(math.max(0, math.min(passed, LEASE / 4)))))
call('HSET', SERVICE, 'swept_at', seconds(time))

if worker ~= '' then call('ZADD', WORKERS, lease_end(), worker) end
call('ZREMRANGEBYSCORE', WORKERS, '-inf', clock)

-- A ticket ahead of the head of RQ's queue was taken by a worker, which may die before it claims the run.
local head = call('LINDEX', RQ_QUEUE, 0)
local head_place = head and call('ZSCORE', WAITING, head)
for _, ticket in ipairs(call('ZRANGEBYSCORE', WAITING, '-inf', head_place and '(' .. head_place or '+inf')) do
  call('ZREM', WAITING, ticket)
  call('ZADD', LEASES, lease_end(), ticket)
end

for _, ticket in ipairs(call('ZRANGEBYSCORE', LEASES, '-inf', clock)) do requeue(ticket, true) end

for _, entry in ipairs(call('ZRANGEBYSCORE', EXPIRING, '-inf', seconds(time), 'LIMIT', 0, 1000)) do
  local owner, id = string.match(entry, '^(.*):(.*)$')
  call('ZREM', jobs_key(owner), id)
  call('ZREM', EXPIRING, entry)
end

local counts = {
  'workers', tostring(call('ZCARD', WORKERS)), 'queued', tostring(call('ZCARD', WAITING)),
  'running', tostring(call('SCARD', RUNNING)),
}
for _, name in ipairs({'submitted', 'finished', 'cancelled', 'failed', 'crashes'}) do
  counts = {name, call('HGET', SERVICE, name) or '0', unpack(counts)}
end
return counts
