<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/tofscope/Tofscope">
    <file>shaders/cloud.vert</file>
    <file>shaders/colour-scale.glsl</file>
    <file>shaders/colours.frag</file>
    <file>shaders/flat.frag</file>
    <file>shaders/guide.vert</file>
    <file>shaders/image.vert</file>
    <file>shaders/statuses.frag</file>
    <file>shaders/values.frag</file>
    <file>shaders/words.frag</file>
  </gresource>
</gresources>
