views_sources = files(
  'cloud-view.c',
  'colour-bar.c',
  'frame-view.c',
  'image-panel.c',
  'image-view.c',
  'redraw-pacer.c',
  'views.c',
)
views_sources += gnome.compile_resources(
  'views-resources',
  'views.gresource.xml',
  c_name: 'tof_views',
)
