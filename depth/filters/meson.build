depth_sources += files()
