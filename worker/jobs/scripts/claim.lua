-- Any delivery of an unfinished unit runs it: the worker that holds its lease may be dead.
local id, number, lease_ms = unpack(ARGV)
local job, unit = key('job', id), id .. ':' .. number

local payload = redis.call('HGET', job, 'input:' .. number)
local queue = unit_facts(unit)
local sent = queue and redis.call('ZSCORE', key('waiting', queue), unit)
if sent and tonumber(sent) > tonumber(redis.call('HGET', key('reached'), queue) or 0) then
  redis.call('HSET', key('reached'), queue, sent)
end
if not (payload and queue) then
  drop_unit(unit)
  return nil
end
stop_waiting(queue, unit)
redis.call('ZADD', key('leases'), now + tonumber(lease_ms), unit)

local facts = redis.call('HMGET', job, 'format', 'kind', 'owner', 'request_id', 'catalogue',
  'status', 'row:' .. number, 'suspects:' .. number)
-- During an upgrade, a job of a newer format waits for a newer worker.
if tonumber(facts[1]) > FORMAT then return nil end
redis.call('HSETNX', job, 'started', now)
if facts[6] == 'accepted' then redis.call('HSET', job, 'status', 'running') end

local suspects = facts[8] or ''
if facts[7] then
  suspects = suspects .. ' ' .. facts[7]
  redis.call('HSET', job, 'suspects:' .. number, suspects)
  redis.call('HDEL', job, 'row:' .. number)
end
local attempt = redis.call('HINCRBY', job, 'attempts:' .. number, 1)
if attempt > 1 then count('retries', 1) end
return {facts[2], facts[3], facts[4], facts[5], payload, attempt, suspects}
