local id, catalogue_ids, queue, most_queued, drives, payload = unpack(ARGV)

local owner = redis.call('HGET', key('job', id), 'owner')
if not owner then return {'abandoned'} end
if over_quota(owner, drives, most_queued) then return {'over-quota'} end
for catalogue_id in string.gmatch(catalogue_ids, '%S+') do
  -- For longer than the job, so that it never outlives a catalogue.
  if not keep_catalogue(key('catalogue', owner, catalogue_id), now + UPLOAD_MS + 1000) then
    return {'no-catalogue'}
  end
end
redis.call('PEXPIRE', key('job', id), UPLOAD_MS)
return {'ok', tostring(add_unit(id, owner, queue, drives, payload))}
