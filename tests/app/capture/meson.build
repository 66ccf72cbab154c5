foreach name, needs : {
  'edits': [],
  'pipeline': [],
  'recording': declare_dependency(link_args: '-Wl,--wrap=fdatasync'),
  'recording-format': [],
  'recovery': declare_dependency(link_args: '-Wl,--wrap=pread64'),
  'session': [],
}
  c_tests += [['core', name, files('test-@0@.c'.format(name)), [core_dep, needs]]]
endforeach
