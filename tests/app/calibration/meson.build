c_tests += [['core', 'calibration', files('test-calibration.c'), []]]
foreach spec : [['cli', 'calibrate'], ['cli', 'calibrated_recordings'], ['cli', 'lens_files'], ['judges', 'opencv']]
  python_tests += [[spec[0], spec[1], files('test_@0@.py'.format(spec[1])), cli_program]]
endforeach
