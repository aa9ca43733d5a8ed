call('ZREM', WORKERS, ARGV[1])
return {}
