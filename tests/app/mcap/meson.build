example_dep = declare_dependency(
  link_with: static_library('mcap-example', 'example.c', dependencies: mcap_dep),
  dependencies: mcap_dep,
)

foreach name, needs : {
  'mcap-damage': [],
  'mcap-reader': [
    dependency('liblz4', include_type: 'system'),
    # To see which bytes are read.
    declare_dependency(link_args: '-Wl,--wrap=pread64'),
  ],
  'mcap-samples': dependency('json-glib-1.0', include_type: 'system'),
  'mcap-writer': [],
  'ros-messages': [],
}
  c_tests += [['core', name, files('test-@0@.c'.format(name)), [example_dep, needs]]]
endforeach

write_example = executable('write-example', 'write-example.c', dependencies: example_dep)
python_tests += [['judges', 'mcap', files('test_mcap.py'), {'WRITE_EXAMPLE': write_example}]]
