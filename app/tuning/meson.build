core_sources += files('job.c', 'profile.c')
