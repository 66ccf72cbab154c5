cli_program = {'TOFSCOPE_CLI': tofscope_cli}
foreach name : [
  'commands',
  'epc660',
  'events',
  'export_ranges',
  'exports',
  'files',
  'gc1za',
  'kept_recordings',
  'manual',
  'real_captures',
  's110d',
  'scripts',
  'virtual_scenes',
  'wire',
]
  python_tests += [['cli', name, files('test_@0@.py'.format(name)), cli_program]]
endforeach
foreach name : ['depth_images', 'foxglove', 'open3d', 'recover']
  python_tests += [['judges', name, files('test_@0@.py'.format(name)), cli_program]]
endforeach
