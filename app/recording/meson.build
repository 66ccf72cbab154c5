core_sources += files(
  'camera-info.c',
  'depth-topic-reader.c',
  'depth-topic.c',
  'event-reader.c',
  'event.c',
  'recorded-calibrations.c',
  'recorder.c',
  'recording-format.c',
  'recording-reader.c',
  'recording-writer.c',
  'recovery.c',
  'standard-topics.c',
)
