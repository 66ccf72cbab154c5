mcap_lib = static_library(
  'mcap',
  'byte-fields.c',
  'cdr.c',
  'mcap-chunk.c',
  'mcap-encoding.c',
  'mcap-file.c',
  'mcap-index.c',
  'mcap-outline.c',
  'mcap-read-ahead.c',
  'mcap-reader.c',
  'mcap-records.c',
  'mcap-scan.c',
  'mcap-summary.c',
  'mcap-writer.c',
  'ros-messages.c',
  'ros-point-cloud.c',
  'ros-writer.c',
  dependencies: [
    formats_dep,
    dependency('liblz4', include_type: 'system'),
    dependency('libzstd', include_type: 'system'),
    dependency('zlib', include_type: 'system'),
  ],
)

mcap_dep = declare_dependency(
  link_with: mcap_lib,
  include_directories: '.',
  dependencies: formats_dep,
)
