devices_sources += files(
  's110d-bus.c',
  's110d-decoder.c',
  's110d-embedded.c',
  's110d-frame.c',
  's110d-lens.c',
  's110d-packet.c',
  's110d-power.c',
  's110d-script.c',
  's110d-settings.c',
  's110d-stream.c',
  's110d.c',
)
