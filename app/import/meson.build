core_sources += files(
  'import-epc660.c',
  'import-s110d.c',
  'import.c',
)
