<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- AdwApplication loads style.css from the path that matches its id. -->
  <gresource prefix="/io/github/tofscope/Tofscope">
    <file>style.css</file>
  </gresource>
  <!-- So that the program has its icon before it is installed. -->
  <gresource prefix="/io/github/tofscope/Tofscope/icons/scalable/apps">
    <file alias="io.github.tofscope.Tofscope.svg">../data/desktop/io.github.tofscope.Tofscope.svg</file>
  </gresource>
  <gresource prefix="/io/github/tofscope/Tofscope/ui">
    <file>bench-page.ui</file>
    <file>dialog.ui</file>
    <file>measuring/calibration-page.ui</file>
    <file>measuring/job-page.ui</file>
    <file>measuring/live-pane.ui</file>
    <file>measuring/plan-page.ui</file>
    <file>measuring/tune-page.ui</file>
    <file>recording/export-dialog.ui</file>
    <file>recording/record-bar.ui</file>
    <file>recording/timeline.ui</file>
    <file>registers/bit-view.ui</file>
    <file>registers/field-row.ui</file>
    <file>registers/field-section.ui</file>
    <file>registers/list-editor.ui</file>
    <file>registers/log-page.ui</file>
    <file>registers/register-panel.ui</file>
    <file>registers/settings-menu.ui</file>
    <file>registers/slider-editor.ui</file>
    <file>registers/switch-editor.ui</file>
    <file>sidebar.ui</file>
    <file>sources/kit-dialog.ui</file>
    <file>sources/pair-dialog.ui</file>
    <file>sources/source-list.ui</file>
    <file>state/banner.ui</file>
    <file>state/health-readout.ui</file>
    <file>state/state-bar.ui</file>
    <file>state/status-line.ui</file>
    <file>window.ui</file>
  </gresource>
</gresources>
