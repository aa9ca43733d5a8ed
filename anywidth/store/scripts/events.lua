local id, first = ARGV[1], ARGV[2]
return get(id, 'id') and call('XRANGE', key(id, 'events'), first, '+') or 'missing'
