<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/tofscope/Tofscope/ui/views">
    <file>cloud-panel.ui</file>
    <file>cloud-view.ui</file>
    <file>image-overlay.ui</file>
    <file>image-panel.ui</file>
    <file>line-panel.ui</file>
    <file>panel-header.ui</file>
    <file>scale-editor.ui</file>
    <file>view-toolbar.ui</file>
    <file>views.css</file>
    <file>views.ui</file>
    <file alias="icons/scalable/actions/tof-histogram-symbolic.svg">icons/tof-histogram-symbolic.svg</file>
    <file alias="icons/scalable/actions/tof-line-symbolic.svg">icons/tof-line-symbolic.svg</file>
    <file alias="icons/scalable/actions/tof-move-symbolic.svg">icons/tof-move-symbolic.svg</file>
    <file alias="icons/scalable/actions/tof-region-symbolic.svg">icons/tof-region-symbolic.svg</file>
  </gresource>
</gresources>
