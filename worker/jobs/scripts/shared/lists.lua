-- Each owner's jobs. An entry is the time of creation and the ID, so its text gives the order.

local function list_entry(id, created)
  return string.format('%015.0f', tonumber(created)) .. id
end

local function list_job(id)
  local facts = redis.call('HMGET', key('job', id), 'status', 'owner', 'created', 'expires')
  if not facts[1] then return end
  local entry, ended = list_entry(id, facts[3]), key('ended_jobs', facts[2])
  if not facts[4] then
    redis.call('ZADD', key('open_jobs', facts[2]), 0, entry)
    return
  end
  redis.call('ZREM', key('open_jobs', facts[2]), entry)
  -- Two out for each one in, so that expired jobs do not pile up.
  for _, oldest in ipairs(redis.call('ZRANGE', ended, 0, 1)) do
    if redis.call('EXISTS', key('job', string.sub(oldest, 16))) == 0 then
      redis.call('ZREM', ended, oldest)
    end
  end
  redis.call('ZADD', ended, 0, entry)
  local left_ms = math.max(1, tonumber(facts[4]) - now)
  if redis.call('PTTL', ended) < left_ms then redis.call('PEXPIRE', ended, left_ms) end
end

