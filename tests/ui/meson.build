tofscope_extended = executable(
  'tofscope-extended',
  'extended-map.c',
  objects: tofscope.extract_all_objects(recursive: false),
  link_args: '-Wl,--wrap=tof_register_map_parse',
  dependencies: ui_dep,
)

window_programs = {
  'TOFSCOPE': tofscope,
  'TOFSCOPE_CLI': tofscope_cli,
  'TOFSCOPE_DRAG_SOURCE': executable('drag-source', 'drag-source.c', dependencies: gtk_dep),
  'TOFSCOPE_EXTENDED': tofscope_extended,
  'TOFSCOPE_FAKE': fake_bench,
}
foreach name : ['bench', 'cameras', 'launch', 'measuring', 'recording', 'settings', 'sources']
  python_tests += [
    [
      'window',
      'window-' + name,
      files('test_window_@0@.py'.format(name)),
      window_programs,
    ],
  ]
endforeach

subdir('views')
