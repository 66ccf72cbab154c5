epoxy = dependency('epoxy', include_type: 'system')
graphene = dependency('graphene-1.0', version: '>= 1.10', include_type: 'system')

render_lib = static_library(
  'render',
  'cloud-bounds.c',
  'cloud-picking.c',
  'cloud-renderer.c',
  'gl-objects.c',
  'guide-renderer.c',
  'image-renderer.c',
  'image-zoom.c',
  'orbit-camera.c',
  'picture.c',
  'recent-noise.c',
  gnome.compile_resources('shaders', 'shaders.gresource.xml', c_name: 'tof_shaders'),
  dependencies: [depth_dep, epoxy, gio, graphene],
)

render_dep = declare_dependency(
  link_with: render_lib,
  include_directories: '.',
  dependencies: [depth_dep, epoxy, gio, graphene],
)
