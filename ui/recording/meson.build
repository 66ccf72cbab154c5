ui_sources += files(
  'event-ticks.c',
  'export-dialog.c',
  'record-bar.c',
  'recording-path.c',
  'timeline.c',
)
