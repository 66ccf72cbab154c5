devices_sources += files('evalkit.c', 'tofcam.c')
