# Depth images that another program made. No camera is behind them, so there are no registers.
# docs/register-maps.md gives the format.
version: 1
model: depth
title: Depth images

groups:
  - name: Picture
    fields:
      - name: encoding
        access: read-only
        values:
          - {name: millimetres, value: 0}
          - {name: metres, value: 1}
        help: How the images hold Z, as 16-bit whole millimetres or as 32-bit floating-point metres.

  - include: host-filters
