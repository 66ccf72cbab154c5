foreach name : ['decoder', 'protocol', 'stream', 'twin']
  c_tests += [['core', 's110d-' + name, files('test-@0@.c'.format(name), 'tap.c'), devices_dep]]
endforeach
