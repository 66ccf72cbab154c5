version: 1
model: s110d
description: No temporal blur, for things that move, with more noise
settings:
  frame_rate: 30 fps
  temporal_mblur: 0
