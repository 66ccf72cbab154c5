bare_views = executable('bare-views', 'bare-views.c', dependencies: ui_dep)

c_tests += [['render', 'marks', files('test-marks.c'), ui_dep]]

python_tests += [
  [
    'window',
    'window-views',
    files('test_window_views.py'),
    {'TOFSCOPE': tofscope, 'TOFSCOPE_CLI': tofscope_cli},
  ],
  [
    'window',
    'window-view-tools',
    files('test_view_tools.py'),
    {'TOFSCOPE_CLI': tofscope_cli, 'TOFSCOPE_BARE_VIEWS': bare_views},
  ],
]
