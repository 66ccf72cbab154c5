devices_sources += files(
  'frame-queue.c',
  'u300.c',
  'usb-descriptors.c',
  'usb-device.c',
  'usb-list.c',
  'usb-monitor.c',
  'usb-stream.c',
  'uvc-assembler.c',
  'uvc-descriptors.c',
  'uvc.c',
)
