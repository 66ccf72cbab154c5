benchmark(
  'stages',
  executable('bench-stages', 'bench-stages.c', dependencies: [support_dep, devices_dep]),
  verbose: true,
)
