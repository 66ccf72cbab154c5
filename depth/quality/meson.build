depth_sources += files('plane-fit.c')
