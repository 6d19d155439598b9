-- One step of clearing up after large jobs: that of the job in ARGV, or any. Returns 1 if there
-- may be more to do.
even_if_full()
if ARGV[1] then return sweep(ARGV[1]) and 1 or 0 end

local due = redis.call('ZRANGEBYSCORE', key('expiring'), 0, now, 'LIMIT', 0, 1)[1]
if due then
  redis.call('ZREM', key('expiring'), due)
  local state = redis.call('HMGET', key('job', due), 'owner', 'status', 'expires')
  if state[1] and not state[2] then
    drop_work(due)
    unlink_job(due)
  elseif state[3] and tonumber(state[3]) <= now then
    unlink_job(due)
  end
  return 1
end
local id = redis.call('HRANDFIELD', key('sweeps'))
if id then sweep(id) end
return id and 1 or 0
