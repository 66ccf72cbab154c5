version: 1
model: gc1za
description: From 1 to 6 m, the end of the datasheet's practical range
settings:
  depth_range_near: 1000 mm
  depth_range_far: 6000 mm
  ae_select: both
  luminescence_strength_max: 5600
