# Section 1.1.1 of the CDM-GCGC1ZA's datasheet, for the centre pixel at 1 m. It names no target, so
# use a flat, light wall.
version: 1
name: CDM-GCGC1ZA datasheet
model: gc1za
source: virtual:gc1za,pace=off

steps:
  - name: within 50 mm and a deviation of 26 mm at 1 m
    target: 1 m
    measure: {roi: 1x1, frames: 50}
    expect:
      fill_rate: {min: 0.99}
      accuracy_mm: {min: -50, max: 50}
      temporal_noise_mm: {max: 26}

  - name: 23.5 frames a second
    measure: {roi: 1x1, frames: 50}
    expect:
      frame_rate: {min: 23.4, max: 23.6}
