libpng = dependency('libpng', include_type: 'system')

formats_lib = static_library(
  'formats',
  'npy-file.c',
  'output-file.c',
  'ply-file.c',
  'png-file.c',
  dependencies: [depth_dep, gio, libpng],
)

formats_dep = declare_dependency(
  link_with: formats_lib,
  include_directories: '.',
  dependencies: [depth_dep, gio],
)
