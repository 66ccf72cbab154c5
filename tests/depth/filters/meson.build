foreach name : ['filter-kernels', 'temporal', 'filtered-replay']
  c_tests += [['core', name, files('test-@0@.c'.format(name)), []]]
endforeach
foreach name, suite : {'filters': 'cli', 'filters_opencv': 'judges'}
  python_tests += [[suite, name, files('test_@0@.py'.format(name)), {'TOFSCOPE_CLI': tofscope_cli}]]
endforeach
