devices_sources += files(
  'epc660-bus.c',
  'epc660-decoder.c',
  'epc660-frame.c',
  'epc660-settings.c',
  'epc660.c',
)
