depth_sources += files('calibration.c')
