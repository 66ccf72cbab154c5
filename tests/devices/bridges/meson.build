foreach name : ['description', 'frame-fit']
  c_tests += [['core', name, files('test-@0@.c'.format(name)), devices_dep]]
endforeach
foreach name : ['descriptions', 'virtual_probe']
  python_tests += [['cli', name, files('test_@0@.py'.format(name)), cli_program]]
endforeach

fake_bench = executable(
  'fake-bench',
  'fake-bench.c',
  'fake-cp2112.c',
  'fake-i2c-dev.c',
  'fake-mcp2221a.c',
  'fake-rewired.c',
  'fake-v4l2.c',
  dependencies: fake_usb_dep,
)
bench_programs = cli_program + {
  'TOFSCOPE_FAKE': fake_bench,
  'TOFSCOPE_USE_BENCH': executable('use-bench', 'use-bench.c', dependencies: devices_dep),
}
foreach name : ['adapters', 'pairs', 'probe', 'v4l2']
  python_tests += [['usb', name, files('test_@0@.py'.format(name)), bench_programs]]
endforeach
