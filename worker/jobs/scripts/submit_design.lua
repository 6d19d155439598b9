local id, owner, catalogue_id, request_id, callback_url, ttl_ms,
  idempotency_key, fingerprint, queue, most_queued, payload = unpack(ARGV)

local earlier = repeated(owner, idempotency_key, fingerprint)
if earlier then return earlier end
if over_quota(owner, 1, most_queued) then return {'over-quota'} end
if redis.call('EXISTS', key('catalogue', owner, catalogue_id)) == 0 then return {'no-catalogue'} end

open_job(id, 'design', owner, catalogue_id, request_id, callback_url, ttl_ms)
add_unit(id, owner, queue, 1, payload)
accept_job(id, owner, catalogue_id, idempotency_key, fingerprint)
return {'ok', id}
