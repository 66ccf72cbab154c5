# An example, not tried on hardware. Copy it to ~/.config/tofscope/bridges/ and edit it.
version: 1
title: CubeEye S110D on a MIPI host
camera: s110d
video:
  type: v4l2
  device: /dev/video0
control:
  type: i2c-dev
  device: /dev/i2c-1
switches:
  # V4L2 puts an unpacked sample at the bottom of its word. Some hosts put it at the top: 6.
  sample_shift: 0
