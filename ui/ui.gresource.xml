<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- AdwApplication loads style.css from the path that matches its id. -->
  <gresource prefix="/io/github/tofscope/Tofscope">
    <file>style.css</file>
  </gresource>
  <gresource prefix="/io/github/tofscope/Tofscope/ui">
    <file>field-row.ui</file>
    <file>field-section.ui</file>
    <file>list-editor.ui</file>
    <file>register-panel.ui</file>
    <file>slider-editor.ui</file>
    <file>status-line.ui</file>
    <file>switch-editor.ui</file>
    <file>timeline.ui</file>
    <file>window.ui</file>
  </gresource>
</gresources>
