foreach name : ['jobs', 'meter', 'profile-property', 'search']
  c_tests += [['core', name, files('test-@0@.c'.format(name)), core_dep]]
endforeach
c_tests += [['core', 'target-placing', files('test-target-placing.c'), cli_dep]]
foreach name : ['measure', 'plans', 'profiles', 'sweep', 'tune']
  python_tests += [['cli', name, files('test_@0@.py'.format(name)), cli_program]]
endforeach
