core_sources += files(
  'import-depth-png.c',
  'import-epc660.c',
  'import-gc1za.c',
  'import-s110d.c',
  'import.c',
)
