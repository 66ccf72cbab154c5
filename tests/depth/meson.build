foreach name : ['cloud', 'demosaic', 'exposures', 'frames', 'lens', 'phase', 'variants']
  c_tests += [['core', name, files('test-@0@.c'.format(name)), depth_dep]]
endforeach
