core_sources += files(
  'recorder.c',
  'recording-format.c',
  'recording-reader.c',
  'recording-writer.c',
)
