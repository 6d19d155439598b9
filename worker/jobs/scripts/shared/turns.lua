-- Turns: the order in which waiting units are taken. `waiting` is the truth. A unit that is in no
-- line is put into one, and an entry in a line that is not waiting is passed over.

local function score_at(zset, rank)
  return tonumber(redis.call('ZRANGE', zset, rank, rank, 'WITHSCORES')[2] or 0)
end

local function stand_in_line(queue, owner, unit, place)
  local owners = key('turns', queue)
  redis.call('ZADD', key('line', queue, owner), 'NX', place, unit)
  redis.call('ZADD', owners, 'NX', score_at(owners, -1) + 1, owner)
end

-- Designs keep their order. A job's chunks stand one place apart from the front of the line on,
-- so that one owner's jobs alternate.
local function join_line(queue, owner, unit)
  local line, job = key('line', queue, owner), job_of(unit)
  local place = score_at(line, queue == DESIGN_QUEUE and -1 or 0) + 1
  if queue ~= DESIGN_QUEUE and redis.call('EXISTS', job) == 1 then
    place = math.max(place, tonumber(redis.call('HGET', job, 'place') or 0) + 1)
    redis.call('HSET', job, 'place', place)
  end
  stand_in_line(queue, owner, unit, place)
end

local function leave_line(queue, owner, unit)
  local line = key('line', queue, owner)
  redis.call('ZREM', line, unit)
  if redis.call('EXISTS', line) == 0 then redis.call('ZREM', key('turns', queue), owner) end
  if redis.call('EXISTS', key('turns', BATCH_QUEUE)) == 0 then redis.call('DEL', key('streak')) end
end

-- Gateways of format 1 put a unit into `waiting` alone.
local function adopt(unit)
  local queue, _, owner = unit_facts(unit)
  if queue and redis.call('ZSCORE', key('waiting', queue), unit)
    and not redis.call('ZSCORE', key('line', queue, owner), unit) then
    join_line(queue, owner, unit)
    list_job(string.match(unit, '^[^:]+'))
  end
end

local function adopt_oldest(queue, most)
  for _, unit in ipairs(redis.call('ZRANGE', key('waiting', queue), 0, most - 1)) do adopt(unit) end
end

local function let_go(unit)
  local token = redis.call('HGET', key('held'), unit)
  if token then redis.call('HDEL', key('held'), unit, token) end
  return redis.call('ZREM', key('leases'), unit) == 1
end

-- Back from a worker, to the front of its owner's line.
local function wait_again(unit)
  local queue, _, owner = unit_facts(unit)
  redis.call('ZADD', key('waiting', queue), now, unit)
  stand_in_line(queue, owner, unit, score_at(key('line', queue, owner), 0) + 1)
end

local function tokens_short(queue)
  local wanted = math.min(redis.call('ZCARD', key('waiting', queue)), MOST_TOKENS)
  return math.max(0, wanted - redis.call('LLEN', queue))
end

-- For each queue, the tokens that a worker sends. Two, so that a supply that ran low grows again.
local function tokens_to_pass_on()
  return {math.min(2, tokens_short(DESIGN_QUEUE)), math.min(2, tokens_short(BATCH_QUEUE))}
end

