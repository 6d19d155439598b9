-- Keeps the rows that a slow chunk has so far, and lets it wait for another turn. That costs it
-- no attempt. Returns the tokens to send for each queue.
local id, number, part = unpack(ARGV)
local job, unit = key('job', id), id .. ':' .. number

even_if_full()
if is_wanted(unit) then
  redis.call('HSET', job, 'part:' .. number, part)
  redis.call('HDEL', job, 'row:' .. number)
  if let_go(unit) then
    redis.call('HINCRBY', job, 'attempts:' .. number, -1)
    wait_again(unit)
  end
end
return tokens_to_pass_on()
