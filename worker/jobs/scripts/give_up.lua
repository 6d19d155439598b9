-- Ends a job whose unit cannot be finished.
local id, number, problem = unpack(ARGV)
local job = key('job', id)

if redis.call('HEXISTS', job, 'input:' .. number) == 0 then return 0 end
drop_work(id)
if redis.call('HEXISTS', job, 'status') == 0 then
  redis.call('UNLINK', job)
else
  redis.call('HSET', job, 'problem', problem)
  end_job(id, 'failed')
end
return 1
