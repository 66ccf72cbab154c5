foreach name : ['description', 'frame-fit']
  c_tests += [['core', name, files('test-@0@.c'.format(name)), devices_dep]]
endforeach
python_tests += [['cli', 'descriptions', files('test_descriptions.py'), cli_program]]
