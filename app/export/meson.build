core_sources += files(
  'export-colours.c',
  'export-file.c',
  'export-plane.c',
  'export-request.c',
  'export-stack.c',
  'export.c',
)
