core_sources += files(
  'export-file.c',
  'export-plane.c',
  'export.c',
)
