version: 1
model: gc1za
description: From 0.2 to 1.2 m, with less than half the factory's noise
settings:
  depth_range_near: 200 mm
  depth_range_far: 1200 mm
  ae_select: both
  smoothing_filter: on
