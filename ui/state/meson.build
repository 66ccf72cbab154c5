ui_sources += files(
  'banner.c',
  'health-readout.c',
  'state-bar.c',
  'status-line.c',
)
