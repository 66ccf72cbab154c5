devices_sources += files('depth-images.c')
