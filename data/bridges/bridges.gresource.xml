<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/tofscope/bridges">
    <file>examples/fx3-epc660-cp2112.yaml</file>
    <file>examples/fx3-epc660-mcp2221a.yaml</file>
    <file>examples/fx3-gc1za-cp2112.yaml</file>
    <file>examples/fx3-gc1za-mcp2221a.yaml</file>
    <file>examples/fx3-s110d-cp2112.yaml</file>
    <file>examples/fx3-s110d-mcp2221a.yaml</file>
    <file>examples/mipi-s110d.yaml</file>
    <file>u300.yaml</file>
  </gresource>
</gresources>
