-- An uploaded catalogue stays until it is deleted; any other only as long as a job needs it.
local owner, id, uploaded, most_uploaded, document, summary = unpack(ARGV)
local catalogue, uploads = key('catalogue', owner, id), key('catalogues', owner)

if uploaded == '1' then
  if redis.call('SISMEMBER', uploads, id) == 0
    and redis.call('SCARD', uploads) >= tonumber(most_uploaded) then
    return 0
  end
  redis.call('SADD', uploads, id)
  redis.call('HSET', catalogue, 'uploaded', 1)
end
redis.call('HSETNX', catalogue, 'format', FORMAT)
if redis.call('HSETNX', catalogue, 'document', document) == 1 then
  redis.call('HSET', catalogue, 'stored', now, 'summary', summary)
end
keep_catalogue(catalogue, uploaded == '1' and 1 or now + 10000)
return 1
