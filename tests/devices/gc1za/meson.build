foreach name : ['decoder', 'driver', 'route', 'stream', 'twin']
  c_tests += [['core', 'gc1za-' + name, files('test-@0@.c'.format(name)), devices_dep]]
endforeach
