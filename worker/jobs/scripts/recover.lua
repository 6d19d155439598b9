-- Returns "queue unit" for each lost unit, and marks it as sent again. Being one atomic step,
-- it can run in any number of processes. After two settings, ARGV lists the queues.
local grace_ms, most = tonumber(ARGV[1]), ARGV[2]

-- Queues are first in, first out. A unit is overdue only if its queue is empty, or a unit that
-- was sent later has been claimed; one that merely waits in a long queue is left alone.
-- An overdue unit may be on its way to a worker just now, so it gets a short lease first.
for index = 3, #ARGV do
  local queue = ARGV[index]
  local before = now - grace_ms
  if redis.call('LLEN', queue) > 0 then
    before = math.min(before, tonumber(redis.call('HGET', key('reached'), queue) or 0) - 1)
  end
  local overdue = redis.call('ZRANGEBYSCORE', key('waiting', queue), 0, before, 'LIMIT', 0, most)
  for _, unit in ipairs(overdue) do
    stop_waiting(queue, unit)
    redis.call('ZADD', key('leases'), now + grace_ms, unit)
  end
end

local lost = {}
for _, unit in ipairs(redis.call('ZRANGEBYSCORE', key('leases'), 0, now, 'LIMIT', 0, most)) do
  local queue = unit_facts(unit)
  if queue and redis.call('EXISTS', key('job', string.match(unit, '^[^:]+'))) == 1 then
    redis.call('ZREM', key('leases'), unit)
    redis.call('ZADD', key('waiting', queue), now, unit)
    lost[#lost + 1] = queue .. ' ' .. unit
  else
    drop_unit(unit)
  end
end
if #lost > 0 then count('recoveries', #lost) end
return lost
