local rate = key('rate', ARGV[1])
local requests = redis.call('INCR', rate)
if requests == 1 then redis.call('PEXPIRE', rate, 60000) end
return {requests, redis.call('PTTL', rate)}
