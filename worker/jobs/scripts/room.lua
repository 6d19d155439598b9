-- The limit, the bytes stored or reserved, and the eviction policy ('' if the server hides it).
local limit, taken, info = memory(ARGV[1])
return {limit, math.ceil(taken), info and string.match(info, 'maxmemory_policy:(%S+)') or ''}
