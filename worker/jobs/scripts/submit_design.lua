local id, owner, catalogue_id, request_id, callback_url, ttl_ms,
  idempotency_key, fingerprint, stated_limit, most_queued, payload, result_bytes = unpack(ARGV)

local earlier = repeated(owner, idempotency_key, fingerprint)
if earlier then return earlier end
if over_quota(owner, 1, most_queued) then return {'over-quota'} end
local bytes = JOB_RECORD_BYTES + UNIT_RECORD_BYTES + #payload + tonumber(result_bytes)
if not fits(bytes, DESIGN_SHARE, stated_limit) then return {'no-room'} end
if redis.call('EXISTS', key('catalogue', owner, catalogue_id)) == 0 then return {'no-catalogue'} end

open_job(id, 'design', owner, catalogue_id, request_id, callback_url, ttl_ms, stated_limit)
add_unit(id, owner, DESIGN_QUEUE, 1, payload, result_bytes)
accept_job(id, owner, catalogue_id, idempotency_key, fingerprint)
return {'ok', id, tokens_short(DESIGN_QUEUE)}
