depth_sources += files(
  'angle-table.c',
  'calibration.c',
  'least-squares.c',
  'phase-correction.c',
  'series-fit.c',
  'wall-fit.c',
)
