-- Takes one due callback for a while. If its sender dies, it falls due again.
local lease_ms = tonumber(ARGV[1])

for _, id in ipairs(redis.call('ZRANGEBYSCORE', key('callbacks'), 0, now, 'LIMIT', 0, 100)) do
  local job = key('job', id)
  local url = redis.call('HGET', job, 'callback_url')
  if url then
    redis.call('ZADD', key('callbacks'), now + lease_ms, id)
    return {id, url, redis.call('HINCRBY', job, 'callback_attempts', 1)}
  end
  redis.call('ZREM', key('callbacks'), id)
end
return nil
