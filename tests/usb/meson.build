umockdev = dependency('umockdev-1.0', include_type: 'system', required: false, disabler: true)

# For any fake program: see fake.h, fake-usb.h, fake-uvc.h and tests/support/fake_usb.py.
fake_usb_lib = static_library(
  'fake-usb',
  'fake-camera.c',
  'fake-u300.c',
  'fake-usb.c',
  'fake-usbfs.c',
  'fake-uvc.c',
  'fake.c',
  dependencies: [devices_dep, umockdev],
)
fake_usb_dep = declare_dependency(
  link_with: fake_usb_lib,
  include_directories: '.',
  dependencies: [devices_dep, umockdev],
)

fake_video = executable('fake-video', 'fake-video.c', dependencies: fake_usb_dep)
