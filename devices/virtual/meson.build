devices_sources += files(
  'epc660-pixels.c',
  'epc660-twin.c',
  'flaws.c',
  'noise.c',
  'room.c',
  'scene.c',
  'virtual-bridge.c',
  'virtual-options.c',
)
