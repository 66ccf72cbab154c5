<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/tofscope/plans">
    <file>epc660.yaml</file>
    <file>gc1za.yaml</file>
    <file>s110d.yaml</file>
  </gresource>
</gresources>
