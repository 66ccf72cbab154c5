depth_sources += files(
  'bilateral.c',
  'filters.c',
  'flying-pixels.c',
  'gates.c',
  'kalman.c',
  'median.c',
  'row-window.c',
  'temporal.c',
)
