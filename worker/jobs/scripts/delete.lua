-- Dismisses an open job; removes an ended one. With `unaccepted`, removes only an upload.
local id, owner, unaccepted = unpack(ARGV)
local job = key('job', id)

local state = redis.call('HMGET', job, 'owner', 'status', 'finished', 'idempotency')
if state[1] ~= owner or (unaccepted == '1') == (state[2] ~= false) then return 'missing' end
even_if_full()
if not state[3] then drop_work(id) end
if state[2] and not state[3] then
  end_job(id, 'dismissed')
  return 'dismissed'
end
if state[4] then redis.call('DEL', state[4]) end
unlink_job(id)
redis.call('ZREM', key('callbacks'), id)
return 'removed'
