# An example, not tried on hardware. Copy it to ~/.config/tofscope/bridges/ and edit it.
version: 1
title: Panasonic CDM-GCGC1ZA on an FX3 and an MCP2221A
camera: gc1za
video:
  type: uvc
  # Those of Cypress's AN75779 firmware on USB 3 and USB 2. Yours may differ.
  usb: ["04b4:00f9", "04b4:00f8"]
control:
  type: mcp2221a
  speed: 100kHz
switches:
  # The FX3 ends a frame at each vertical sync. Use 0 for one that samples without a break.
  whole_frames: 1
