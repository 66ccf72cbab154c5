core_sources += files(
  'axis.c',
  'checkpoint.c',
  'job.c',
  'kept-frames.c',
  'measurement.c',
  'plan-check.c',
  'plan-file.c',
  'plan-report.c',
  'plan-run.c',
  'profile-capture.c',
  'profile-file.c',
  'profile.c',
  'quality-report.c',
  'region-choice.c',
  'rehearsal.c',
  'search.c',
  'settling.c',
  'shipped.c',
  'stand-in.c',
  'sweep-report.c',
  'sweep.c',
  'trial.c',
  'tune.c',
)

foreach kind : ['plan', 'profile']
  folder = '../../data/@0@s'.format(kind)
  core_sources += gnome.compile_resources(
    kind + '-resources',
    folder / kind + 's.gresource.xml',
    source_dir: folder,
    c_name: 'tof_@0@s'.format(kind),
  )
endforeach
