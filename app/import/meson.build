core_sources += files(
  'import-epc660.c',
  'import.c',
)
