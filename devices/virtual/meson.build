devices_sources += files(
  'epc660-pixels.c',
  'epc660-twin.c',
  'flaws.c',
  'noise.c',
  'room.c',
  's110d-pixels.c',
  's110d-twin.c',
  's110d-video.c',
  'scene.c',
  'virtual-bridge.c',
  'virtual-options.c',
)
