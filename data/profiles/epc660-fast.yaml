version: 1
model: epc660
description: Over 100 frames a second, each with one new DCS
settings:
  mode: rolling
  modulation_frequency: 12 MHz
  auto_integration: off
  integration_time: 400 us
