version: 1
model: epc660
description: Sees to 25 m before distances wrap round, with more noise
settings:
  mode: 4dcs
  modulation_frequency: 6 MHz
  auto_integration: on
