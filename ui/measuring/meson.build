ui_sources += files(
  'calibration-page.c',
  'figure-history.c',
  'figure-text.c',
  'job-page.c',
  'live-pane.c',
  'plan-page.c',
  'plot.c',
  'step-row.c',
  'study.c',
  'tune-page.c',
)
