version: 1
model: epc660
description: Bright and dark things at once, at half the rows
settings:
  mode: hdr
  binning: none
  modulation_frequency: 12 MHz
  auto_integration: off
  integration_time: 100 us
  integration_time_2: 1500 us
