ui_sources += files(
  'kit-dialog.c',
  'pair-dialog.c',
  'source-list.c',
)
