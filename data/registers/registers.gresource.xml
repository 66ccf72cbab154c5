<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/tofscope/registers">
    <file>depth.yaml</file>
    <file>epc660.yaml</file>
    <file>gc1za.yaml</file>
    <file>host-filters.yaml</file>
    <file>s110d.yaml</file>
  </gresource>
</gresources>
