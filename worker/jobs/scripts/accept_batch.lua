local id, catalogue_ids, idempotency_key, fingerprint, units, notes, task = unpack(ARGV)
local job = key('job', id)

local state = redis.call('HMGET', job, 'owner', 'units')
local owner = state[1]
if not owner or state[2] ~= units then return {'abandoned'} end
local earlier = repeated(owner, idempotency_key, fingerprint)
if earlier then return earlier end

-- The task is a field of its own, since an earlier release refuses notes that it does not know.
redis.call('HSET', job, 'notes', notes, 'task', task)
accept_job(id, owner, catalogue_ids, idempotency_key, fingerprint)
end_if_complete(id)
return {'ok', id}
