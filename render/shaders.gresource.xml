<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/tofscope/Tofscope">
    <file>shaders/cloud.vert</file>
    <file>shaders/colour-scale.glsl</file>
    <file>shaders/flat.frag</file>
    <file>shaders/guide.vert</file>
    <file>shaders/image.frag</file>
    <file>shaders/image.vert</file>
  </gresource>
</gresources>
