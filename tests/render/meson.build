foreach name, needs : {
  'cloud-pixels': declare_dependency(sources: 'canvas.c'),
  'framing': [],
  'image-pixels': [declare_dependency(sources: 'canvas.c'), libpng],
  'pictures': [],
}
  c_tests += [['render', name, files('test-@0@.c'.format(name), 'frames.c'), [render_dep, needs]]]
endforeach
