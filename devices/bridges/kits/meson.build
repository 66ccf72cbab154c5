devices_sources += files(
  'evalkit-link.c',
  'evalkit-protocol.c',
  'evalkit.c',
  'kit-address.c',
  'kit-link.c',
  'tofcam-datagrams.c',
  'tofcam-link.c',
  'tofcam-ports.c',
  'tofcam-protocol.c',
  'tofcam.c',
)
