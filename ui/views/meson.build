views_sources = files(
  'cloud-view.c',
  'colour-bar.c',
  'frame-view.c',
  'image-marks.c',
  'image-panel.c',
  'image-view.c',
  'redraw-pacer.c',
  'view-choices.c',
  'views.c',
)
views_sources += gnome.compile_resources(
  'views-resources',
  'views.gresource.xml',
  c_name: 'tof_views',
)
