local id, outcome, retry_in_ms = unpack(ARGV)

redis.call('HDEL', key('callbacks', 'sending'), id)
if outcome == 'retried' then
  redis.call('ZADD', key('callbacks'), 'XX', now + tonumber(retry_in_ms), id)
else
  redis.call('ZREM', key('callbacks'), id)
end
count('callbacks ' .. outcome, 1)
