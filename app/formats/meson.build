libpng = dependency('libpng', include_type: 'system')

formats_lib = static_library(
  'formats',
  'csv-file.c',
  'escape.c',
  'npy-file.c',
  'output-file.c',
  'pcd-file.c',
  'ply-file.c',
  'png-file.c',
  'png-reader.c',
  'point-records.c',
  'sandbox.c',
  dependencies: [depth_dep, gio, libpng],
)

formats_dep = declare_dependency(
  link_with: formats_lib,
  include_directories: '.',
  dependencies: [depth_dep, gio],
)
