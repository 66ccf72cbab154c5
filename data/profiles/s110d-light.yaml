version: 1
model: s110d
description: Depth alone at 15 frames a second, an eighth of the data
settings:
  mode: z
  frame_rate: 15 fps
