<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/tofscope/profiles">
    <file>epc660-automatic.yaml</file>
    <file>epc660-far.yaml</file>
    <file>epc660-fast.yaml</file>
    <file>epc660-hdr.yaml</file>
    <file>epc660-precise.yaml</file>
    <file>gc1za-far.yaml</file>
    <file>gc1za-near.yaml</file>
    <file>gc1za-raw.yaml</file>
    <file>s110d-clean.yaml</file>
    <file>s110d-light.yaml</file>
    <file>s110d-motion.yaml</file>
    <file>s110d-still.yaml</file>
  </gresource>
</gresources>
