devices_sources += files()
