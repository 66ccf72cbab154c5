version: 1
model: gc1za
description: No smoothing and no pixels removed, for filtering elsewhere
settings:
  smoothing_filter: off
  edge_del: 0
  coring: 0
