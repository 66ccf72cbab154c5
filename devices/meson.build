libusb = dependency('libusb-1.0', include_type: 'system')
yaml = dependency('yaml-0.1', include_type: 'system')

devices_sources = files(
  'bridge.c',
  'camera-script.c',
  'camera-state.c',
  'camera-write.c',
  'camera.c',
  'change-checks.c',
  'changes.c',
  'configuration.c',
  'correction.c',
  'driver.c',
  'facts.c',
  'field.c',
  'health.c',
  'image-windows.c',
  'quantity.c',
  'register-map-loader.c',
  'register-map.c',
  'script.c',
  'suggest.c',
  'text-file.c',
  'write-plan.c',
  'yaml-limits.c',
  'yaml-reader.c',
)
subdir('bridges')
subdir('depth-images')
subdir('epc660')
subdir('gc1za')
subdir('s110d')
subdir('virtual')

devices_sources += gnome.compile_resources(
  'register-resources',
  '../data/registers/registers.gresource.xml',
  source_dir: '../data/registers',
  c_name: 'tof_registers',
)

devices_lib = static_library(
  'devices',
  devices_sources,
  c_args: vector_args,
  link_whole: virtual_lib,
  dependencies: [depth_dep, gio, libusb, yaml],
)

devices_dep = declare_dependency(
  link_with: devices_lib,
  include_directories: '.',
  dependencies: [depth_dep, gio, yaml],
)
