python_tests += [
  [
    'window',
    'window-views',
    files('test_window_views.py'),
    {'TOFSCOPE': tofscope, 'TOFSCOPE_CLI': tofscope_cli},
  ],
]
