version: 1
model: epc660
description: The least noise within 6.2 m, beyond which distances wrap round
settings:
  mode: 4dcs
  modulation_frequency: 24 MHz
  auto_integration: on
