foreach name : ['decoder', 'driver', 'faults', 'modes', 'procedures', 'quality', 'twin']
  c_tests += [['core', 'epc660-' + name, files('test-@0@.c'.format(name)), devices_dep]]
endforeach
