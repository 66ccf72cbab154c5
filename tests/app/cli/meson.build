cli_program = {'TOFSCOPE_CLI': tofscope_cli}
foreach name : [
  'commands',
  'epc660',
  'events',
  'exports',
  'files',
  'gc1za',
  'manual',
  'real_captures',
  's110d',
  'scripts',
  'virtual_scenes',
]
  python_tests += [['cli', name, files('test_@0@.py'.format(name)), cli_program]]
endforeach
python_tests += [['judges', 'foxglove', files('test_foxglove.py'), cli_program]]
python_tests += [['judges', 'open3d', files('test_open3d.py'), cli_program]]
