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
