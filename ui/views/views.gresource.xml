<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/tofscope/Tofscope/ui/views">
    <file>cloud-view.ui</file>
    <file>image-panel.ui</file>
    <file>views.css</file>
    <file>views.ui</file>
  </gresource>
</gresources>
