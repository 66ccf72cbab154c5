foreach name : ['pipeline', 'recording', 'session']
  c_tests += [['core', name, files('test-@0@.c'.format(name)), core_dep]]
endforeach
