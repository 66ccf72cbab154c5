benchmark(
  'stages',
  executable('bench-stages', 'bench-stages.c', dependencies: [support_dep, devices_dep]),
  verbose: true,
)

benchmark(
  'u300',
  python,
  args: [files('bench_u300.py'), tofscope_cli, fake_video],
  env: test_variables + {'PYTHONPATH': meson.current_source_dir() / '..' / 'support'},
  timeout: 300,
  verbose: true,
)

# ./run bench runs bench.py, which looks for these in the build folder.
shared_module('bench-kernels', 'kernels.c', name_prefix: '', dependencies: devices_dep)
executable(
  'bench-live',
  'live.c',
  'large-allocations.c',
  dependencies: [core_dep, json_glib],
  build_by_default: get_option('b_sanitize') == 'none',
)
executable('bench-seek', 'seek.c', dependencies: core_dep)

if get_option('window')
  executable(
    'bench-window',
    'window-draws.c',
    objects: tofscope.extract_all_objects(recursive: false),
    link_args: ['-Wl,--wrap=tof_image_renderer_draw', '-Wl,--wrap=tof_cloud_renderer_draw'],
    dependencies: ui_dep,
  )
endif
