core_sources += files(
  'camera-source.c',
  'engine.c',
  'frame-history.c',
  'pipeline.c',
  'processor.c',
  'replay-source.c',
  'resumption.c',
  'session.c',
  'source-name.c',
  'source-setup.c',
  'source.c',
)
