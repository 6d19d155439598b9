local id, kind, owner, catalogue_id, request_id, callback_url, ttl_ms,
  idempotency_key, fingerprint = unpack(ARGV)

local earlier = repeated(owner, idempotency_key, fingerprint)
if earlier then return earlier end
open_job(id, kind, owner, catalogue_id, request_id, callback_url, ttl_ms)
return {'ok', id}
