-- Notes the row in hand. If the worker dies now, the next claim counts that against the row.
local id, number, row = unpack(ARGV)
if redis.call('HEXISTS', key('job', id), 'input:' .. number) == 1 then
  even_if_full()
  redis.call('HSET', key('job', id), 'row:' .. number, row)
end
