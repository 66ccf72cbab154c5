# An example, not tried on hardware. Copy it to ~/.config/tofscope/bridges/ and edit it.
# The FX3 has no MIPI input, so a receiver that passes RAW10 bytes on goes in between.
version: 1
title: CubeEye S110D on an FX3 and an MCP2221A
camera: s110d
video:
  type: uvc
  # Those of Cypress's AN75779 firmware on USB 3 and USB 2. Yours may differ.
  usb: ["04b4:00f9", "04b4:00f8"]
  # Modes 1 and 2 arrive as shorter frames.
  padding: end
control:
  type: mcp2221a
  speed: 400kHz
