c_tests += [['core', 'kit-protocols', files('test-protocols.c'), devices_dep]]

foreach name : ['kits', 'kit_faults', 'evalkit', 'tofcam']
  python_tests += [['usb', name, files('test_@0@.py'.format(name)), cli_program]]
endforeach

drive_kit = executable('drive-kit', 'drive-kit.c', dependencies: devices_dep)
python_tests += [
  ['usb', 'kit_streams', files('test_kit_streams.py'), {'TOFSCOPE_DRIVE_KIT': drive_kit}],
]
