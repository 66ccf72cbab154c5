depth_sources = files(
  'auto-range.c',
  'cloud.c',
  'colour-scale.c',
  'demosaic.c',
  'depth-frame.c',
  'errors.c',
  'exposures.c',
  'false-colour.c',
  'isa.c',
  'lens.c',
  'phase.c',
  'pixel-status.c',
  'pool.c',
  'raw-frame.c',
  'ray-table.c',
  'settings.c',
  'words.c',
)
subdir('calibration')
subdir('filters')
subdir('quality')

depth_lib = static_library('depth', depth_sources, c_args: vector_args, dependencies: [glib, libm])

depth_dep = declare_dependency(
  link_with: depth_lib,
  include_directories: '.',
  dependencies: [glib, libm],
)
