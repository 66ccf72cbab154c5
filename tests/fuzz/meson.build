fuzz_targets = [
  'calibration',
  'cdr',
  'kits',
  'lens',
  'mcap',
  'script',
  'uvc-descriptors',
  'uvc-payloads',
  'wire-epc660',
  'wire-gc1za',
  'wire-s110d',
  'yaml',
]

seed_recordings = executable(
  'seed-recordings',
  'seed-recordings.c',
  link_args: ['-Wl,--wrap=tof_mcap_writer_new', '-Wl,--wrap=crc32_z'],
  dependencies: support_dep,
)
seeds = custom_target(
  'seeds',
  input: 'seeds.py',
  output: 'seeds',
  command: [python, '-B', '@INPUT@', seed_recordings, '@OUTPUT@'],
  env: test_variables,
  build_by_default: not meson.is_cross_build(),
)

fuzz_lib = static_library('fuzz', 'cameras.c', 'fuzz.c', dependencies: core_dep)

# Every build replays the seeds and the inputs under kept/, each of which once found a fault.
foreach name : fuzz_targets
  program = executable(
    'fuzz-' + name,
    'fuzz-@0@.c'.format(name),
    get_option('fuzz') ? 'libfuzzer.c' : 'replay.c',
    link_with: fuzz_lib,
    link_args: get_option('fuzz') ? '-fsanitize=fuzzer' : [],
    dependencies: core_dep,
  )
  if not get_option('fuzz')
    test(
      'fuzz-' + name,
      program,
      args: [seeds.full_path() / name, meson.current_source_dir() / 'kept' / name],
      depends: seeds,
      suite: 'core',
      env: test_variables,
      protocol: 'tap',
      timeout: 300,
    )
  endif
endforeach
