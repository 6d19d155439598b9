-- Takes a turn. Returns the tokens to send for each queue, then the unit taken, if any.
local message, lease_ms = unpack(ARGV)
local token = '@' .. message

-- So many designs may go before a chunk that waits.
local DESIGNS_IN_A_ROW = 20

local function has_line(queue)
  if redis.call('EXISTS', key('turns', queue)) == 0 then adopt_oldest(queue, 1) end
  return redis.call('EXISTS', key('turns', queue)) == 1
end

local function next_queue()
  local designs, batches = has_line(DESIGN_QUEUE), has_line(BATCH_QUEUE)
  if not batches then return designs and DESIGN_QUEUE end
  if designs and redis.call('INCR', key('streak')) <= DESIGNS_IN_A_ROW then return DESIGN_QUEUE end
  redis.call('DEL', key('streak'))
  return BATCH_QUEUE
end

local function next_unit()
  for _ = 1, STEP / 4 do
    local queue = next_queue()
    if not queue then return nil end
    local owners = key('turns', queue)
    local owner = redis.call('ZRANGE', owners, 0, 0)[1]
    local unit = redis.call('ZRANGE', key('line', queue, owner), 0, 0)[1] or ''
    redis.call('ZADD', owners, score_at(owners, -1) + 1, owner)
    leave_line(queue, owner, unit)
    if unit ~= '' and not is_wanted(unit) then
      drop_unit(unit)
    elseif redis.call('ZSCORE', key('waiting', queue), unit) then
      stop_waiting(queue, unit)
      return unit
    end
  end
end

even_if_full()
-- A message of format 1 names a unit. It brings that into line, and is then a token like any other.
adopt(message)
-- A token that comes again runs its unit again: the worker that held it may be dead.
local unit = redis.call('HGET', key('held'), token)
if unit and not is_wanted(unit) then
  drop_unit(unit)
  unit = nil
end
if unit then
  local queue, _, owner = unit_facts(unit)
  stop_waiting(queue, unit)
  leave_line(queue, owner, unit)
end
unit = unit or next_unit()
if not unit then return {tokens_to_pass_on()} end
let_go(unit)
redis.call('ZADD', key('leases'), now + tonumber(lease_ms), unit)
redis.call('HSET', key('held'), token, unit, unit, token)

local job, number = job_of(unit), string.match(unit, '%d+$')
local facts = redis.call('HMGET', job, 'format', 'kind', 'owner', 'request_id', 'catalogue',
  'status', 'row:' .. number, 'suspects:' .. number, 'input:' .. number, 'part:' .. number)
-- During an upgrade, a job of a newer format waits for a newer worker.
if tonumber(facts[1]) > FORMAT then return {tokens_to_pass_on()} end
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
return {tokens_to_pass_on(), unit, facts[2], facts[3], facts[4], facts[5], facts[9], attempt,
  suspects, facts[10] or ''}
