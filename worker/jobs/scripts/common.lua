-- Put before every script. The keys, which nothing outside worker.jobs knows:
--
--   job:ID              hash    the record, with its units' inputs and outputs
--   ended:ID            stream  wakes whoever waits for the job; gone in seconds
--   idempotency:O:KEY   string  the job that owner O's key started
--   catalogue:O:ID      hash    a catalogue, and what keeps it
--   catalogues:O        set     the catalogues that O uploaded
--   units               hash    every unfinished unit -> "queue drives owner"
--   waiting:QUEUE       zset    units with a message, by the time it was sent
--   reached             hash    queue -> the latest such time among claimed units
--   leases              zset    claimed or suspect units, by the time they count as lost
--   queued              hash    owner -> unfinished drives
--   callbacks           zset    jobs whose callback is due, by time
--   rate:O              string  O's requests in this minute
--   metrics             hash    counters
--
-- An unfinished unit is always in `waiting` or in `leases`, so recovery finds it.

local clock = redis.call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

-- An upload that stops for this long is abandoned.
local UPLOAD_MS = 60000

local function key(...)
  return PREFIX .. table.concat({...}, ':')
end

local function count(metric, by)
  redis.call('HINCRBY', key('metrics'), metric, by)
end

-- A catalogue stays while it is uploaded, or a job that uses it is open or stored.
local function keep_catalogue(catalogue, until_ms)
  local state = redis.call('HMGET', catalogue, 'format', 'uploaded', 'open_jobs', 'keep_until')
  if not state[1] then return false end
  until_ms = math.max(until_ms, tonumber(state[4] or 0))
  redis.call('HSET', catalogue, 'keep_until', until_ms)
  if state[2] or tonumber(state[3] or 0) > 0 then
    redis.call('PERSIST', catalogue)
  else
    redis.call('PEXPIREAT', catalogue, until_ms)
  end
  return true
end

local function count_open_job(job, by, until_ms)
  local owner = redis.call('HGET', job, 'owner')
  for id in string.gmatch(redis.call('HGET', job, 'catalogues'), '%S+') do
    local catalogue = key('catalogue', owner, id)
    if redis.call('EXISTS', catalogue) == 1 then
      redis.call('HINCRBY', catalogue, 'open_jobs', by)
      keep_catalogue(catalogue, until_ms)
    end
  end
end

local function unit_facts(unit)
  return string.match(redis.call('HGET', key('units'), unit) or '', '^(%S+) (%d+) (.*)$')
end

local function stop_waiting(queue, unit)
  redis.call('ZREM', key('waiting', queue), unit)
  if redis.call('EXISTS', key('waiting', queue)) == 0 then
    redis.call('HDEL', key('reached'), queue)
  end
end

local function drop_unit(unit)
  local queue, drives, owner = unit_facts(unit)
  redis.call('ZREM', key('leases'), unit)
  if not queue then return end
  redis.call('HDEL', key('units'), unit)
  stop_waiting(queue, unit)
  if redis.call('HINCRBY', key('queued'), owner, -tonumber(drives)) <= 0 then
    redis.call('HDEL', key('queued'), owner)
  end
end

local function forget_input(job, number)
  redis.call('HDEL', job, 'input:' .. number, 'attempts:' .. number,
    'row:' .. number, 'suspects:' .. number)
end

local function drop_work(id)
  local job = key('job', id)
  for number = 0, tonumber(redis.call('HGET', job, 'units') or 0) - 1 do
    forget_input(job, number)
    redis.call('HDEL', job, 'rows:' .. number, 'rows:tags:' .. number,
      'changes:' .. number, 'changes:tags:' .. number)
    drop_unit(id .. ':' .. number)
  end
end

local function end_job(id, status)
  local job = key('job', id)
  local facts = redis.call('HMGET', job, 'kind', 'created', 'ttl', 'idempotency', 'callback_url')
  local kind, took_ms, expires = facts[1], now - tonumber(facts[2]), now + tonumber(facts[3])
  redis.call('HSET', job, 'status', status, 'finished', now, 'expires', expires)
  count_open_job(job, -1, expires)
  if facts[4] then redis.call('PEXPIREAT', facts[4], expires) end
  if facts[5] ~= '' then redis.call('ZADD', key('callbacks'), now, id) end
  redis.call('PEXPIREAT', job, expires)
  redis.call('XADD', key('ended', id), '1-1', 'status', status)
  redis.call('PEXPIRE', key('ended', id), 2000)

  count('jobs ' .. kind .. ' ' .. status, 1)
  count('job_ms ' .. kind, took_ms)
  local bucket = 1
  while JOB_BUCKETS_MS[bucket] and took_ms > JOB_BUCKETS_MS[bucket] do bucket = bucket + 1 end
  count('job_bucket ' .. kind .. ' ' .. (bucket - 1), 1)
end

local function end_if_complete(id)
  local state = redis.call('HMGET', key('job', id), 'status', 'done', 'total', 'problem')
  if state[1] and tonumber(state[2]) == tonumber(state[3]) then
    end_job(id, state[4] and 'failed' or 'successful')
  end
end

-- A job without a status is still being uploaded: nobody sees it, and it expires by itself.
local function open_job(id, kind, owner, catalogue_id, request_id, callback_url, ttl_ms)
  local job = key('job', id)
  redis.call('HSET', job, 'format', FORMAT, 'kind', kind, 'owner', owner,
    'catalogue', catalogue_id, 'request_id', request_id, 'callback_url', callback_url,
    'ttl', ttl_ms, 'created', now, 'done', 0, 'total', 0, 'units', 0)
  redis.call('PEXPIRE', job, UPLOAD_MS)
end

local function over_quota(owner, drives, most)
  return tonumber(redis.call('HGET', key('queued'), owner) or 0) + tonumber(drives) > tonumber(most)
end

local function add_unit(id, owner, queue, drives, payload)
  local job = key('job', id)
  local number = redis.call('HINCRBY', job, 'units', 1) - 1
  local unit = id .. ':' .. number
  redis.call('HSET', job, 'input:' .. number, payload)
  redis.call('HINCRBY', job, 'total', drives)
  redis.call('HSET', key('units'), unit, queue .. ' ' .. drives .. ' ' .. owner)
  redis.call('HINCRBY', key('queued'), owner, drives)
  redis.call('ZADD', key('waiting', queue), now, unit)
  return number
end

-- The reply to a repeated idempotency key, or nil for a new one.
local function repeated(owner, idempotency_key, fingerprint)
  if idempotency_key == '' then return nil end
  local first = redis.call('GET', key('idempotency', owner, idempotency_key))
  local its_fingerprint = first and redis.call('HGET', key('job', first), 'fingerprint')
  if not its_fingerprint then return nil end
  return {its_fingerprint == fingerprint and 'repeat' or 'reused', first}
end

local function accept_job(id, owner, catalogue_ids, idempotency_key, fingerprint)
  local job = key('job', id)
  local status = redis.call('HEXISTS', job, 'started') == 1 and 'running' or 'accepted'
  redis.call('HSET', job, 'status', status, 'catalogues', catalogue_ids)
  redis.call('PERSIST', job)
  count_open_job(job, 1, 0)
  if idempotency_key ~= '' then
    local idempotency = key('idempotency', owner, idempotency_key)
    redis.call('SET', idempotency, id)
    redis.call('HSET', job, 'idempotency', idempotency, 'fingerprint', fingerprint)
  end
end

local unpack = unpack or table.unpack
