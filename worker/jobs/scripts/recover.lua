-- Puts units whose lease has run out back into line. Returns them, and the tokens that each queue
-- lacks. Being one atomic step, it can run in any number of processes.
local grace_ms = tonumber(ARGV[1])

even_if_full()
local idle = redis.call('EXISTS', key('leases')) == 0
local lost, lost_from, tokens = {}, {}, {}
for _, unit in ipairs(redis.call('ZRANGEBYSCORE', key('leases'), 0, now, 'LIMIT', 0, STEP)) do
  if is_wanted(unit) then
    let_go(unit)
    wait_again(unit)
    lost[#lost + 1] = unit
    lost_from[(unit_facts(unit))] = true
  else
    drop_unit(unit)
  end
end

local recoveries = #lost
for index, queue in ipairs({DESIGN_QUEUE, BATCH_QUEUE}) do
  adopt_oldest(queue, STEP / 2)
  -- The token of a unit that has only just come may be on its way.
  local overdue = score_at(key('waiting', queue), 0) <= now - grace_ms
  tokens[index] = (overdue or lost_from[queue]) and tokens_short(queue) or 0
  -- While any worker is busy, a token that is missing may merely be in its hands.
  if idle and redis.call('LLEN', queue) == 0 then recoveries = recoveries + tokens[index] end
end
if recoveries > 0 then count('recoveries', recoveries) end
return {lost, tokens}
