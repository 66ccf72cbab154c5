# Every test program speaks TAP, so that ./run test can count single cases.

test_variables = {
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  # Other people's files are not part of the project; tests that need them skip without them.
  'TOFSCOPE_SAMPLES': meson.project_source_root() / '..' / 'shared' / 'samples',
  'PYTHONDONTWRITEBYTECODE': '1',
}

support_lib = static_library(
  'test-support',
  'support/rig.c',
  'support/support.c',
  dependencies: core_dep,
)
support_dep = declare_dependency(
  link_with: support_lib,
  include_directories: 'support',
  dependencies: core_dep,
)

# The system's Python, which is the one that sees NumPy and AT-SPI from the distribution.
python = find_program('/usr/bin/python3', 'python3')

# Each folder appends [suite, name, sources, dependencies] for a C test, and [suite, name, file,
# {VARIABLE: program}] for a Python test, which finds each program's path in that variable.
c_tests = []
python_tests = []
subdir('depth')
subdir('depth/filters')
subdir('devices')
subdir('app/formats')
subdir('app/mcap')
subdir('app/capture')
subdir('app/cli')
subdir('app/calibration')
subdir('app/tuning')
subdir('devices/kits')
subdir('usb')
subdir('devices/bridges')
subdir('fuzz')
if get_option('window')
  subdir('render')
  subdir('ui')
endif
subdir('bench')

if get_option('b_sanitize') == 'thread'
  c_tests += [['core', 'tsan', files('support/test-tsan.c'), []]]
endif

# These and the suite usb also form the suite that runs under ThreadSanitizer.
threaded = [
  'edits',
  'filtered-replay',
  'frame-queue',
  'jobs',
  'pipeline',
  'recording',
  'recovery',
  'session',
  'tsan',
]

# These draw so many frames that they take minutes under ASan. The core suite covers their parts.
long = ['calibrate', 'epc660', 'export_ranges', 'filters', 'gc1za', 'manual', 'plans', 's110d', 'sweep', 'tune']

foreach spec : c_tests
  program = executable('test-' + spec[1], spec[2], dependencies: [support_dep, spec[3]])
  test(
    spec[1],
    program,
    suite: [spec[0]] + (spec[1] in threaded ? ['threads'] : []),
    env: test_variables,
    protocol: 'tap',
    timeout: 300,
  )
endforeach

foreach spec : python_tests
  variables = test_variables
  programs = []
  foreach variable, program : spec[3]
    variables += {variable: program.full_path()}
    programs += program
  endforeach
  test(
    spec[1],
    python,
    args: [files('support/pytest_tap.py'), spec[2]],
    depends: programs,
    suite: [spec[0]] + (spec[0] == 'usb' ? ['threads'] : []) + (spec[1] in long ? ['long'] : []),
    env: variables,
    protocol: 'tap',
    timeout: 600,
    is_parallel: spec[0] != 'window',
  )
endforeach
