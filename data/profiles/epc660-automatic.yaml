version: 1
model: epc660
description: Finds its own integration time, as a start in any scene
settings:
  mode: 4dcs
  modulation_frequency: 12 MHz
  auto_integration: on
