-- Stands before every script, after the constants of layout.py. The keys, all under PREFIX:
--
--   version              the layout's version
--   service              hash: serial numbers, the lease clock, totals
--   job:ID               hash: the job
--   job:ID:graph         hash: the graph, in numbered pieces
--   job:ID:best          hash: the best order and the minor behind the lower bound
--   job:ID:events        stream: entry N-0 is event N
--   job:ID:tickets       hash: ticket -> 'waiting', or the event id of the last order that its run has seen
--   jobs:OWNER           sorted set: the owner's jobs, by serial number
--   queued:OWNER         set: the owner's queued jobs
--   request:OWNER:KEY    the job that an Idempotency-Key made
--   running              set: running jobs
--   waiting              sorted set: the tickets in RQ's queue, in its order
--   leases, workers      sorted sets: tickets and workers, by when they count as dead
--   expiring             sorted set: OWNER:ID of ended jobs, by when their keys expire
--
-- A ticket, ID-SLOT-SERIAL, is the id of an RQ job. A job that has not ended always has a ticket in `waiting` or
-- `leases`, which is why none is ever stranded. A script refuses by returning a word.

local call = redis.call
if tonumber(call('GET', PREFIX .. 'version') or 0) > VERSION then return redis.error_reply('ERR ' .. NEWER_LAYOUT) end

local MAX_CRASHES = 3
local SERVICE, RUNNING, WAITING = PREFIX .. 'service', PREFIX .. 'running', PREFIX .. 'waiting'
local LEASES, WORKERS, EXPIRING = PREFIX .. 'leases', PREFIX .. 'workers', PREFIX .. 'expiring'
local RQ_QUEUE = 'rq:queue:' .. QUEUE
local RQ_TAKEN = RQ_QUEUE .. ':intermediate'

local function key(id, part) return PREFIX .. 'job:' .. id .. (part and ':' .. part or '') end
local function jobs_key(owner) return PREFIX .. 'jobs:' .. owner end
local function queued_key(owner) return PREFIX .. 'queued:' .. owner end
local function get(id, field) return call('HGET', key(id), field) end
local function set(id, ...) call('HSET', key(id), ...) end
local function job_of(ticket) return string.match(ticket, '^[^-]+') end
local function seconds(value) return string.format('%.6f', value) end

local function now()
  local time = call('TIME')
  return time[1] + time[2] / 1e6
end

-- A full Redis lets a script go on once it has written, and a deletion is always allowed.
local function work_even_if_full() call('DEL', PREFIX .. 'nothing') end

local function lease_end() return tonumber(call('HGET', SERVICE, 'clock') or 0) + LEASE end

local function is_active(id)
  local status = get(id, 'status')
  return status == 'queued' or status == 'running'
end

local function keys_of(id)
  local keys = {key(id), key(id, 'graph'), key(id, 'best'), key(id, 'events')}
  keys[5] = get(id, 'request') or nil
  return keys
end

local function view(id)
  local job = call('HGETALL', key(id))
  if get(id, 'status') ~= 'queued' then return job end
  local place = nil
  for _, ticket in ipairs(call('HKEYS', key(id, 'tickets'))) do
    place = math.min(place or math.huge, (call('ZRANK', WAITING, ticket) or 0) + 1)
  end
  return {'queue_position', tostring(place), 'workers_alive', tostring(call('ZCARD', WORKERS)), unpack(job)}
end

local function emit(id, event, fields)
  local number = call('HINCRBY', key(id), 'last_event', 1)
  call('XADD', key(id, 'events'), number .. '-0', 'event', event, unpack(fields))
  call('PUBLISH', NEWS, id)
  return number
end

local function set_status(id, status)
  if get(id, 'status') == status then return end
  set(id, 'status', status)
  call(status == 'queued' and 'SADD' or 'SREM', queued_key(get(id, 'owner')), id)
  call(status == 'running' and 'SADD' or 'SREM', RUNNING, id)
  emit(id, 'status', call('HGETALL', key(id)))
end

-- Writes the RQ job here, not through RQ's client, so that it is one step with the change of state.
local function enqueue(id, slot, at_front)
  local serial = call('HINCRBY', SERVICE, 'tickets', 1)
  local ticket = string.format('%s-%d-%d', id, slot, serial)
  call('HSET', 'rq:job:' .. ticket, 'data', '["anywidth.worker.run.solve",null,["' .. ticket .. '"],{}]',
    'origin', QUEUE, 'status', 'queued', 'description', ticket, 'timeout', -1, 'failure_ttl', 60)
  call('SADD', 'rq:queues', RQ_QUEUE)
  call(at_front and 'LPUSH' or 'RPUSH', RQ_QUEUE, ticket)
  call('ZADD', WAITING, at_front and -serial or serial, ticket)
  call('HSET', key(id, 'tickets'), ticket, 'waiting')
end

local function start(id)
  for slot = 0, get(id, 'workers') - 1 do enqueue(id, slot, false) end
  set_status(id, 'queued')
end

local function revoke(ticket)
  local tickets = key(job_of(ticket), 'tickets')
  if call('HGET', tickets, ticket) == 'waiting' then
    call('ZREM', WAITING, ticket)
    call('LREM', RQ_QUEUE, 1, ticket)
    call('LREM', RQ_TAKEN, 1, ticket)
  end
  call('DEL', 'rq:job:' .. ticket)
  call('ZREM', LEASES, ticket)
  call('HDEL', tickets, ticket)
end

local function revoke_all(id)
  for _, ticket in ipairs(call('HKEYS', key(id, 'tickets'))) do revoke(ticket) end
end

local function finish(id, reason)
  if get(id, 'optimal') then reason = 'optimal' end
  local status = ({cancelled = 'cancelled', error = 'failed'})[reason] or 'finished'
  revoke_all(id)
  call('HDEL', key(id), 'stopping')
  set(id, 'stop_reason', reason)
  set_status(id, status)
  emit(id, 'done', call('HGETALL', key(id)))
  call('HINCRBY', SERVICE, status, 1)
  for _, name in ipairs(keys_of(id)) do call('EXPIRE', name, JOB_TTL) end
  call('ZADD', EXPIRING, seconds(now() + JOB_TTL), get(id, 'owner') .. ':' .. id)
end

local function fail(id, message)
  set(id, 'error', message)
  finish(id, 'error')
end

-- When no run is left, a job that is stopping ends, and any other is back in the queue.
local function settle(id)
  for _, state in ipairs(call('HVALS', key(id, 'tickets'))) do
    if state ~= 'waiting' then return end
  end
  local reason = get(id, 'stopping')
  if reason then finish(id, reason) else set_status(id, 'queued') end
end

-- The first reason stands. The job's runs learn of it at their next exchange, and hand in their last findings.
local function stop(id, reason)
  call('HSETNX', key(id), 'stopping', reason)
  settle(id)
end

-- Replaces a ticket whose run ended early by one at the front of the queue.
local function requeue(ticket, crashed)
  local id = job_of(ticket)
  local state = call('HGET', key(id, 'tickets'), ticket)
  revoke(ticket)
  if not state then return end
  if not get(id, 'stopping') then
    if crashed and state ~= 'waiting' then
      call('HINCRBY', SERVICE, 'crashes', 1)
      if call('HINCRBY', key(id), 'crashes', 1) >= MAX_CRASHES then
        return fail(id, 'a worker died on this job ' .. MAX_CRASHES .. ' times')
      end
    end
    enqueue(id, string.match(ticket, '-(%d+)-'), true)
  end
  settle(id)
end

