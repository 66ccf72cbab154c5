project(
  'tofscope',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release', 'b_ndebug=false'],
)

cc = meson.get_compiler('c')
gnome = import('gnome')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Tofscope"',
  '-DTOF_VERSION="@0@"'.format(meson.project_version()),
  # Debian 12 is the floor: a newer call is a warning even where the library has it.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  # No fused multiply-add, so that every instruction set computes the same bytes.
  '-ffp-contract=off',
  cc.get_supported_arguments(
    '-Wfloat-conversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # GLib's callbacks and partial initialisers make these two noise.
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

# Lets the compiler vectorise per-pixel loops. Neither flag changes a result.
vector_args = ['-O3', '-fno-math-errno', '-fno-trapping-math']

libm = cc.find_library('m', required: false)
glib = dependency('glib-2.0', version: '>= 2.74', include_type: 'system')
gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')

if get_option('b_sanitize') == 'thread'
  glib = declare_dependency(
    link_with: static_library('tsan-glib', 'tests/support/tsan-glib.c', dependencies: glib),
    dependencies: glib,
  )
endif
if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

# Each folder is a library that sees only the headers of the folders it may use.
subdir('depth')
subdir('devices')
subdir('app')
tofscope_cli = executable('tofscope-cli', 'app/tofscope-cli.c', dependencies: cli_dep, install: true)

if get_option('window')
  subdir('render')
  subdir('ui')
  subdir('po')
  tofscope = executable(
    'tofscope',
    'app/tofscope.c',
    c_args: '-DTOF_LOCALE_FOLDER="@0@"'.format(get_option('prefix') / get_option('localedir')),
    dependencies: ui_dep,
    install: true,
  )
endif

subdir('data')
if get_option('tests')
  subdir('tests')
endif
