local owner, id = unpack(ARGV)

if redis.call('SREM', key('catalogues', owner), id) == 0 then return 0 end
redis.call('HDEL', key('catalogue', owner, id), 'uploaded')
keep_catalogue(key('catalogue', owner, id), 1)
return 1
