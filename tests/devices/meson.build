foreach name : ['camera', 'properties', 'quantity', 'register-map']
  c_tests += [['core', name, files('test-@0@.c'.format(name)), devices_dep]]
endforeach

subdir('epc660')
subdir('gc1za')
subdir('s110d')
