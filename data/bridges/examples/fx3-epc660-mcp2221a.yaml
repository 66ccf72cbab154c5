# An example, not tried on hardware. Copy it to ~/.config/tofscope/bridges/ and edit it.
version: 1
title: ESPROS epc660 on an FX3 and an MCP2221A
camera: epc660
video:
  type: uvc
  # Those of Cypress's AN75779 firmware on USB 3 and USB 2. Yours may differ.
  usb: ["04b4:00f9", "04b4:00f8"]
  # The FX3 sends what the chip sends, so a smaller region arrives as a shorter frame.
  padding: end
control:
  type: mcp2221a
  speed: 400kHz
switches:
  i2c_address: 0x20
  saturation_bit: 12
  needs_sequencer: 1
