c_tests += [['core', 'kit-protocols', files('test-protocols.c'), devices_dep]]

foreach name : ['kits', 'kit_faults', 'kit_probe', 'kit_tuning', 'evalkit', 'tofcam']
  python_tests += [['usb', name, files('test_@0@.py'.format(name)), cli_program]]
endforeach

drive_kit = executable('drive-kit', 'drive-kit.c', dependencies: devices_dep)
drive_session = executable('drive-session', 'drive-session.c', dependencies: core_dep)
python_tests += [
  ['usb', 'kit_streams', files('test_kit_streams.py'), {'TOFSCOPE_DRIVE_KIT': drive_kit}],
  ['usb', 'kit_sessions', files('test_kit_sessions.py'), {'TOFSCOPE_DRIVE_SESSION': drive_session}],
]
