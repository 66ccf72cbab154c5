version: 1
model: s110d
description: Less than half the factory's noise, but smears what moves
settings:
  filter1: on
  filter2: on
  filter3: on
  filter3_ctrl: gaussian
  temporal_mblur: 128
