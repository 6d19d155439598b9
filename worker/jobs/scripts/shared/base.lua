local clock = redis.call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local function key(...)
  return PREFIX .. table.concat({...}, ':')
end

local function count(metric, by)
  redis.call('HINCRBY', key('metrics'), metric, by)
end

-- A full Redis refuses a script only at its first write, and never refuses a removal.
local function even_if_full()
  redis.call('DEL', key('nothing'))
end

local function job_of(unit)
  return key('job', string.match(unit, '^[^:]+'))
end

local function unit_facts(unit)
  return string.match(redis.call('HGET', key('units'), unit) or '', '^(%S+) (%d+) (.*)$')
end

