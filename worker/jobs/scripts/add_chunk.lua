local id, catalogue_ids, most_queued, stated_limit, drives, payload, result_bytes = unpack(ARGV)

local owner = redis.call('HGET', key('job', id), 'owner')
if not owner then return {'abandoned'} end
if over_quota(owner, drives, most_queued) then return {'over-quota'} end
local bytes = #payload + UNIT_RECORD_BYTES + tonumber(result_bytes)
if not fits(bytes, BATCH_SHARE, stated_limit) then return {'no-room'} end
for catalogue_id in string.gmatch(catalogue_ids, '%S+') do
  -- For longer than the job, so that it never outlives a catalogue.
  local until_ms = now + UPLOAD_MS + EXPIRY_DELAY_MS + 1000
  if not keep_catalogue(key('catalogue', owner, catalogue_id), until_ms) then
    return {'no-catalogue'}
  end
end
add_unit(id, owner, BATCH_QUEUE, drives, payload, result_bytes)
expire_job(id, now + UPLOAD_MS)
return {'ok', id, tokens_short(BATCH_QUEUE)}
