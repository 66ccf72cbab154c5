version: 1
model: s110d
description: Drops weak pixels and those at edges, for point clouds
settings:
  amp_min_limit: 20
  remove_flying_pixel: on
  flying_pixel_threshold: 100
