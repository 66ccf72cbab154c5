foreach name, needs : {
  'pipeline': [],
  'recording': declare_dependency(link_args: '-Wl,--wrap=fdatasync'),
  'session': [],
}
  c_tests += [['core', name, files('test-@0@.c'.format(name)), [core_dep, needs]]]
endforeach
