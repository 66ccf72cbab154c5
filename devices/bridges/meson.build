subdir('kits')
subdir('usb')

devices_sources += files('connection.c')
