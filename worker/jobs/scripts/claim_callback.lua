-- Takes one due callback for a while, from the owner whose turn it is. If its sender dies, it
-- falls due again. `callbacks` alone says what is owed; the keys under it only order it.
local lease_ms = tonumber(ARGV[1])
local owed, turns, sending = key('callbacks'), key('callbacks', 'turns'), key('callbacks', 'sending')

local MOST_AT_ONCE_FOR_AN_OWNER = 16
local MOST_STEPS = 500
-- A callback in a line is put off this long in `callbacks`, so that those behind it are seen.
local IN_LINE_MS = 600000

even_if_full()
for _, id in ipairs(redis.call('ZRANGEBYSCORE', owed, 0, now, 'LIMIT', 0, MOST_STEPS)) do
  local owner = redis.call('HGET', key('job', id), 'owner')
  if owner then
    redis.call('ZADD', key('callbacks', 'line', owner), 'NX', redis.call('ZSCORE', owed, id), id)
    redis.call('ZADD', turns, 'NX', 0, owner)
    redis.call('ZADD', owed, now + IN_LINE_MS, id)
  else
    redis.call('ZREM', owed, id)
  end
end

local busy, calls = {}, redis.call('HGETALL', sending)
for at = 1, #calls, 2 do
  local until_ms, owner = string.match(calls[at + 1], '^(%S+) (.*)$')
  if tonumber(until_ms) > now then
    busy[owner] = (busy[owner] or 0) + 1
  else
    redis.call('HDEL', sending, calls[at])
  end
end

local steps = 0
for _, owner in ipairs(redis.call('ZRANGE', turns, 0, -1)) do
  local line = key('callbacks', 'line', owner)
  while (busy[owner] or 0) < MOST_AT_ONCE_FOR_AN_OWNER and steps < MOST_STEPS do
    steps = steps + 1
    local id = redis.call('ZRANGE', line, 0, 0)[1]
    if id then redis.call('ZREM', line, id) end
    if redis.call('EXISTS', line) == 0 then redis.call('ZREM', turns, owner) end
    if not id then break end

    local job = key('job', id)
    local url = redis.call('ZSCORE', owed, id) and redis.call('HGET', job, 'callback_url')
    if url then
      local last = redis.call('ZRANGE', turns, -1, -1)[1]
      if last then redis.call('ZADD', turns, 'XX', redis.call('ZSCORE', turns, last) + 1, owner) end
      redis.call('ZADD', owed, now + lease_ms, id)
      redis.call('HSET', sending, id, (now + lease_ms) .. ' ' .. owner)
      return {id, url, redis.call('HINCRBY', job, 'callback_attempts', 1)}
    end
    redis.call('ZREM', owed, id)
  end
end
return nil
