devices_sources += files(
  'epc660-pixels.c',
  'epc660-twin.c',
  'flaws.c',
  'gc1za-pixels.c',
  'gc1za-twin.c',
  'gc1za-video.c',
  'noise.c',
  'room.c',
  'scene.c',
  'virtual-bridge.c',
  'virtual-options.c',
)
