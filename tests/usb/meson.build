umockdev = dependency('umockdev-1.0', include_type: 'system', required: false, disabler: true)
libuvc = dependency('libuvc', include_type: 'system', required: false, disabler: true)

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
usb_programs = {'TOFSCOPE_CLI': tofscope_cli, 'TOFSCOPE_FAKE': fake_video}

foreach name : ['frame-queue', 'uvc-assembler', 'uvc-descriptors']
  c_tests += [['core', name, files('test-@0@.c'.format(name)), devices_dep]]
endforeach

# The product builds without these two, but the suite must then fail and not vanish.
if umockdev.found() and libuvc.found()
  usb_clients = {
    'TOFSCOPE_CLIENT': executable('usb-client', 'usb-client.c', dependencies: support_dep),
    'TOFSCOPE_LIBUVC': executable('libuvc-client', 'libuvc-client.c', dependencies: [glib, libuvc]),
  }
  foreach name : ['u300', 'usb_faults', 'uvc']
    python_tests += [['usb', name, files('test_@0@.py'.format(name)), usb_programs + usb_clients]]
  endforeach
else
  test('install-umockdev-and-libuvc-then-reconfigure', find_program('false'), suite: 'usb')
endif
