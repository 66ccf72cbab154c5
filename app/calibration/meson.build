core_sources += files('source-calibration.c')
