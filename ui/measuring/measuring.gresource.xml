<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/tofscope/Tofscope/ui/measuring">
    <file>calibration-page.ui</file>
    <file>job-page.ui</file>
    <file>live-pane.ui</file>
    <file>plan-page.ui</file>
    <file>tune-page.ui</file>
  </gresource>
</gresources>
