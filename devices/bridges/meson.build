subdir('kits')
subdir('probe')
subdir('usb')

devices_sources += files(
  'assembly.c',
  'attached-monitor.c',
  'attached.c',
  'catalogue.c',
  'connection.c',
  'cp2112.c',
  'description-reader.c',
  'description-writer.c',
  'description.c',
  'device-node.c',
  'frame-fit.c',
  'hid-adapter.c',
  'i2c-dev.c',
  'mcp2221a.c',
  'paired-bridge.c',
  'part.c',
  'udev-rules.c',
  'v4l2-formats.c',
  'v4l2-video.c',
  'wiring.c',
)

devices_sources += gnome.compile_resources(
  'bridge-resources',
  '../../data/bridges/bridges.gresource.xml',
  source_dir: '../../data/bridges',
  c_name: 'tof_bridges',
)
