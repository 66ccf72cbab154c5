core_sources += files(
  'angle-table-file.c',
  'calibrate.c',
  'calibration-facts.c',
  'calibration-file.c',
  'calibration-load.c',
  'camera-steps.c',
  'lens-entries.c',
  'lens-file.c',
  'source-calibration.c',
  'wall-bench.c',
  'wall-checks.c',
)
