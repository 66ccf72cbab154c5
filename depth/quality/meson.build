depth_sources += files('figures.c', 'meter.c', 'plane-fit.c', 'quantile.c')
