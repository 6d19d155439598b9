-- One step of a search for jobs of format 1, which are in no list. A search is repeated after a
-- while, since an earlier release may still be at work. Returns whether one has ever been
-- completed, and whether one is under way.
local REPEAT_AFTER_MS, REMEMBER_MS = 600000, 30 * 24 * 3600 * 1000

local state = redis.call('HMGET', key('search'), 'cursor', 'completed')
if now < tonumber(state[2] or 0) + REPEAT_AFTER_MS then return {1, 0} end
even_if_full()
local found = redis.call('SCAN', state[1] or 0, 'MATCH', key('job', '*'), 'COUNT', STEP)
for _, job in ipairs(found[2]) do
  if redis.call('HGET', job, 'format') == '1' then list_job(string.match(job, '[^:]+$')) end
end
local complete = tostring(found[1]) == '0'
redis.call('HSET', key('search'), 'cursor', found[1])
if complete then redis.call('HSET', key('search'), 'completed', now) end
redis.call('PEXPIRE', key('search'), REMEMBER_MS)
return {(complete or state[2]) and 1 or 0, complete and 0 or 1}
