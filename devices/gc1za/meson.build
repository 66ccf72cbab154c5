devices_sources += files(
  'gc1za-bus.c',
  'gc1za-decoder.c',
  'gc1za-frame.c',
  'gc1za-parameters.c',
  'gc1za-route.c',
  'gc1za-rules.c',
  'gc1za-states.c',
  'gc1za-stream.c',
  'gc1za-timeline.c',
  'gc1za.c',
)
