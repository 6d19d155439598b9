-- Room: what is stored, and what accepted work has yet to store.

local function reserve(unit, bytes)
  redis.call('HSET', key('reserved'), unit, bytes)
  redis.call('HINCRBY', key('reserved'), 'all', bytes)
end

local function release(unit)
  local bytes = redis.call('HGET', key('reserved'), unit)
  if redis.call('EXISTS', key('units')) == 0 then
    redis.call('UNLINK', key('reserved'))
  elseif bytes then
    redis.call('HDEL', key('reserved'), unit)
    redis.call('HINCRBY', key('reserved'), 'all', 0 - tonumber(bytes))
  end
end

local function enter_in_ledger(job, bytes)
  local until_ms = redis.call('HGET', job, 'ledger')
  if not until_ms or tonumber(until_ms) <= now or bytes == 0 then return end
  redis.call('HINCRBY', key('ledger'), until_ms, bytes)
  if redis.call('PTTL', key('ledger')) < tonumber(until_ms) - now then
    redis.call('PEXPIREAT', key('ledger'), until_ms)
  end
end

local function job_bytes(job)
  return tonumber(redis.call('HGET', job, 'bytes') or 0)
end

-- Books the job until it would expire if it ended now, rounded up so that the ledger stays short.
local function book(job)
  local ttl_ms = tonumber(redis.call('HGET', job, 'ttl'))
  local step_ms = math.max(60000, math.floor(ttl_ms / 100))
  enter_in_ledger(job, -job_bytes(job))
  redis.call('HSET', job, 'ledger', math.ceil((now + ttl_ms) / step_ms) * step_ms)
  enter_in_ledger(job, job_bytes(job))
end

-- A job of format 1 has no count of its bytes.
local function grow(job, bytes)
  if bytes == 0 or redis.call('HEXISTS', job, 'bytes') == 0 then return end
  redis.call('HINCRBY', job, 'bytes', bytes)
  enter_in_ledger(job, bytes)
end

local function ledger_bytes()
  local entries, sum = redis.call('HGETALL', key('ledger')), 0
  for index = 1, #entries, 2 do
    if tonumber(entries[index]) > now then
      sum = sum + tonumber(entries[index + 1])
    else
      redis.call('HDEL', key('ledger'), entries[index])
    end
  end
  return sum
end

-- The limit (0 for none), the bytes stored or reserved, and the server's report if it gives one.
local function memory(stated_limit)
  local limit, used = tonumber(stated_limit), nil
  local answered, info = pcall(redis.call, 'INFO', 'memory')
  if answered and type(info) == 'string' then
    used = tonumber(string.match(info, 'used_memory:(%d+)') or '')
    local own = tonumber(string.match(info, '\nmaxmemory:(%d+)') or 0)
    if own > 0 and (limit == 0 or own < limit) then limit = own end
  end
  local reserved = tonumber(redis.call('HGET', key('reserved'), 'all') or 0)
  return limit, (used or ledger_bytes() * LEDGER_MARGIN) + reserved, used and info
end

local function fits(bytes, share, stated_limit)
  local limit, taken = memory(stated_limit)
  return limit == 0 or taken + bytes <= share * limit
end

