# The filters of depth/filters/, in the order in which they run. Every map includes this group.
name: Host filters
fields:
  - name: host.min_amplitude
    unit: LSB
    min: 0
    max: 65535
    step: 1
    default: 0
    slider: [0, 500]
    help: Weaker pixels are invalid. Frames without an amplitude pass whole.
  - name: host.max_amplitude
    unit: LSB
    values:
      - {name: off, value: 0}
    min: 1
    max: 65535
    step: 1
    default: off
    logarithmic: true
    help: Stronger pixels are invalid. Frames without an amplitude pass whole.
  - name: host.min_depth
    unit: mm
    values:
      - {name: off, value: 0}
    min: 1
    max: 200000
    default: off
    slider: [1, 8000]
    help: Pixels with a smaller Z are invalid.
  - name: host.max_depth
    unit: mm
    values:
      - {name: off, value: 0}
    min: 1
    max: 200000
    default: off
    slider: [1, 8000]
    help: Pixels with a greater Z are invalid.
  - name: host.flying_pixels
    label: Remove flying pixels
    switch: true
    default: off
    help: Removes the pixels that float between a near and a far surface.
  - name: host.flying_pixel_step
    unit: mm
    min: 1
    max: 5000
    default: 30
    slider: [1, 500]
    logarithmic: true
    help: A flying pixel is at least this far from both. Keep it above three times the noise.
  - name: host.median
    switch: true
    default: off
    help: Takes the median of 3x3 pixels, which removes lone spikes.
  - name: host.bilateral
    switch: true
    default: off
    help: Smooths over 5x5 pixels, but not across edges.
  - name: host.bilateral_sigma
    unit: mm
    min: 0.1
    max: 300
    default: 30
    slider: [1, 300]
    logarithmic: true
    help: Differences up to about this are smoothed, and those above four times this not at all.
  - name: host.temporal
    switch: true
    default: off
    help: A Kalman filter that steadies still pixels and follows moving ones.
  - name: host.temporal_step
    unit: mm
    min: 1
    max: 1000
    default: 200
    logarithmic: true
    help: A larger change is always motion. So is a smaller one that stands out of the pixel's noise.
