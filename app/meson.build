json_glib = dependency('json-glib-1.0', include_type: 'system')

subdir('formats')
subdir('recording/mcap')

# The core: everything that the window and the command line share.
core_sources = []
core_folders = ['calibration', 'capture', 'export', 'import', 'recording', 'tuning']
foreach folder : core_folders
  subdir(folder)
endforeach

core_lib = static_library(
  'core',
  core_sources,
  include_directories: core_folders,
  implicit_include_directories: false,
  dependencies: [devices_dep, formats_dep, mcap_dep, json_glib],
)

core_dep = declare_dependency(
  link_with: core_lib,
  include_directories: core_folders,
  dependencies: [devices_dep, formats_dep, mcap_dep],
)

subdir('cli')
