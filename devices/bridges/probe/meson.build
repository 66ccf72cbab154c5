devices_sources += files(
  'probe-device.c',
  'probe-epc660.c',
  'probe-gc1za.c',
  'probe-kit.c',
  'probe-s110d.c',
  'probe.c',
  'probing.c',
)
