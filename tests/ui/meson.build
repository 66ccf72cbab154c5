tofscope_extended = executable(
  'tofscope-extended',
  'extended-map.c',
  objects: tofscope.extract_all_objects(recursive: false),
  link_args: '-Wl,--wrap=tof_register_map_parse',
  dependencies: ui_dep,
)

foreach name : ['cameras', 'launch', 'recording', 'settings']
  python_tests += [
    [
      'window',
      'window-' + name,
      files('test_window_@0@.py'.format(name)),
      {'TOFSCOPE': tofscope, 'TOFSCOPE_CLI': tofscope_cli, 'TOFSCOPE_EXTENDED': tofscope_extended},
    ],
  ]
endforeach

subdir('views')
