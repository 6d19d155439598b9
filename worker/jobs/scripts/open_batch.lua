local id, kind, owner, catalogue_id, request_id, callback_url, ttl_ms,
  idempotency_key, fingerprint, stated_limit = unpack(ARGV)

local earlier = repeated(owner, idempotency_key, fingerprint)
if earlier then return earlier end
if not fits(JOB_RECORD_BYTES, BATCH_SHARE, stated_limit) then return {'no-room'} end
open_job(id, kind, owner, catalogue_id, request_id, callback_url, ttl_ms, stated_limit)
return {'ok', id}
