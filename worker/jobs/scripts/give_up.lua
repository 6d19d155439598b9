-- Ends a job whose unit cannot be finished.
local id, number, problem = unpack(ARGV)
local job = key('job', id)

if not is_wanted(id .. ':' .. number) then return 0 end
even_if_full()
drop_work(id)
if redis.call('HEXISTS', job, 'status') == 0 then
  unlink_job(id)
else
  redis.call('HSET', job, 'problem', problem)
  end_job(id, 'failed')
end
return 1
