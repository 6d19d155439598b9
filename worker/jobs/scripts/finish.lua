-- Stores a unit's output and clears it from the pending work, in one step and only once.
-- After the counts, ARGV holds the fields to store and their values.
local id, number = ARGV[1], ARGV[2]
local job = key('job', id)

local wanted = is_wanted(id .. ':' .. number)
even_if_full()
drop_unit(id .. ':' .. number)
if not wanted then return 0 end
forget_input(job, number)
redis.call('HSET', job, unpack(ARGV, 3 + #OUTCOMES))
for index = 4 + #OUTCOMES, #ARGV, 2 do grow(job, #ARGV[index]) end
for index, outcome in ipairs(OUTCOMES) do
  local drives = ARGV[2 + index]
  if drives ~= '0' then
    redis.call('HINCRBY', job, 'count:' .. outcome, drives)
    redis.call('HINCRBY', job, 'done', drives)
    count('drives ' .. outcome, drives)
  end
end
end_if_complete(id)
return 1
