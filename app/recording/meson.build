core_sources += files(
  'event.c',
  'recorder.c',
  'recording-format.c',
  'recording-reader.c',
  'recording-writer.c',
  'standard-topics.c',
)
