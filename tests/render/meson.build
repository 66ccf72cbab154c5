c_tests += [
  ['render', 'framing', files('test-framing.c', 'frames.c'), render_dep],
  ['render', 'pictures', files('test-pictures.c', 'frames.c'), render_dep],
  ['render', 'pixels', files('test-pixels.c', 'canvas.c', 'frames.c'), [render_dep, libpng]],
]
