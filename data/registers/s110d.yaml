# The CubeEye S110D, from tables 6 and 9 to 19 of its datasheet. docs/register-maps.md gives the
# format. Only what each frame's embedded line reports is live, so no frame gets the wrong settings.
version: 1
model: s110d
title: CubeEye S110D
register_bits: 32
addresses: 512

groups:
  - name: Picture
    fields:
      - name: mode
        command: true
        values:
          - {name: xyza, value: 0}
          - {name: za, value: 1}
          - {name: z, value: 2}
        default: xyza
        help: The words of a pixel. Mode 0 has X, Y, Z and amplitude, 1 has Z and amplitude, 2 only Z.
      - name: frame_rate
        unit: fps
        min: 7.5
        max: 30
        default: 30
        presets: [30, 15, 7.5]
        help: Frames sent each second, 30, 15 or 7.5.
      - name: depth_output
        values:
          - {name: z, value: 0}
          - {name: radial, value: 1}
        default: z
        help: Whether the camera sends depth along its axis or distance along each ray.
      - name: ir_output
        label: IR output
        values:
          - {name: amplitude, value: 0}
          - {name: intensity, value: 1}
        default: amplitude
        help: Whether the grey image shows the modulated light alone, or all the light.
      - name: illumination
        command: true
        switch: true
        default: on
        help: Whether the laser shines while the camera is active.
      - name: auto_exposure
        command: true
        switch: true
        default: on
        tunable: {values: [off, on]}
        help: Lets the camera choose its integration time.
      - name: g_offset
        label: Depth offset
        address: 0x33
        bits: "15:0"
        signed: true
        unit: mm
        default: 0
        slider: [-500, 500]
        live: true
        help: Added to every depth by the camera.

  - name: Limits
    fields:
      - name: depth_min_limit
        address: 0x29
        bits: "15:0"
        unit: mm
        default: 0
        slider: [0, 7500]
        live: true
        help: Nearer pixels get no depth.
      - name: depth_max_limit
        address: 0x29
        bits: "31:16"
        unit: mm
        default: 65535
        slider: [0, 7500]
        live: true
        help: Farther pixels get no depth.
      - name: amp_min_limit
        address: 0x28
        bits: "15:0"
        default: 0
        slider: [0, 1000]
        live: true
        tunable: {min: 0, max: 1000}
        help: Pixels of a lower amplitude get no depth.
      - name: amp_max_limit
        address: 0x28
        bits: "31:16"
        default: 65535
        live: true
        help: Pixels of a higher amplitude get no depth.
      - name: scat_threshold
        address: 0x2A
        bits: "31:16"
        default: 0
        slider: [0, 1000]
        live: true
        help: Pixels whose scattering amplitude, a figure of the camera's own, is lower get no depth.
      - name: depth_error_threshold
        address: 0x30
        default: 4294967295
        slider: [1, 4294967295]
        logarithmic: true
        help: Pixels whose error coefficient, a figure of the camera's own, is higher get no depth.

  - name: Filters
    fields:
      - name: filter1
        label: Filter 1
        address: 0x31
        bits: "1"
        default: on
        live: true
        help: The first noise filter.
      - name: filter2
        label: Filter 2
        address: 0x31
        bits: "2"
        default: on
        live: true
        help: The second noise filter.
      - name: filter3
        label: Filter 3
        address: 0x31
        bits: "4"
        default: off
        live: true
        help: The third noise filter.
      - name: filter3_ctrl
        label: Filter 3 kind
        address: 0x42
        bits: "31"
        values:
          - {name: default, value: 0}
          - {name: gaussian, value: 1}
        default: default
        help: Which filter the third one is.
      - name: remove_flying_pixel
        address: 0x31
        bits: "3"
        default: on
        live: true
        help: Removes the pixels at edges that exceed flying_pixel_threshold.
      - name: flying_pixel_threshold
        address: 0x39
        bits: "15:0"
        default: 65535
        slider: [1, 65535]
        logarithmic: true
        live: true
        help: Lower removes more pixels at edges. The highest value removes none.
      - name: temporal_mblur
        label: Temporal blur
        address: 0x3A
        bits: "7:0"
        default: 32
        live: true
        tunable: {min: 0, max: 128}
        help: Higher steadies the depth, and smears whatever moves.
      - name: multi_freq_ctrl
        label: Multi-frequency blur
        address: 0x3D
        bits: "31:24"
        min: 0
        max: 254
        values:
          - {name: single_frequency, value: 255}
        default: 48
        live: true
        help: >-
          Lower blurs moving things less, but gives more of them a wrong distance. With
          single_frequency there is no such blur, and far distances always wrap round.

  - include: host-filters

  - name: Interference
    fields:
      - name: mci_thresh
        label: Interference threshold
        address: 0x3B
        bits: "12:0"
        default: 0
        live: true
        help: How far a quarter's average may fall from one frame to the next before it is flagged.
      - name: mci_flag
        label: Interference flags
        address: 0x127
        bits: "3:0"
        access: read-only
        help: >-
          The quarters that another camera may be disturbing, added up. Top left is 1, top right 2,
          bottom left 4 and bottom right 8.

  - name: Output registers
    fields:
      - name: set_tx_mode
        address: 0x46
        bits: "31:28"
        values:
          - {name: xyza, value: 1}
          - {name: za, value: 2}
          - {name: z, value: 4}
        default: xyza
        help: The mode, as the register shows it.
      - name: data_format_sel
        address: 0x46
        bits: "27:24"
        default: 0
        help: Add 1 for radial distance, 2 for intensity, and 4 for 15 fps or 8 for 7.5 fps.
      - name: vcycle_dly
        address: 0x46
        bits: "23:12"
        default: 3
        help: The MIPI transmitter's vertical delay.
      - name: hcycle_dly
        address: 0x46
        bits: "11:0"
        default: 50
        help: The MIPI transmitter's horizontal delay.

  - name: Module
    fields:
      - name: mipi_reset
        label: MIPI reset
        action: true
        help: Resets the MIPI transmitter.
      - name: register_reset
        action: true
        hazard: is a factory reset, which discards the value of every register
        help: Gives every register its factory value.
      - name: sleep_mode
        address: 0x3D
        bits: "7:0"
        access: read-only
        live: true
        help: 0 when active, else the number of the sleep state. Firmware before 1.8 does not set it.
      - name: firm_rev_no
        label: Firmware revision
        address: 0x41
        bits: "27:16"
        access: read-only
        help: The revision of the depth processor's firmware.
      - name: bd
        label: Boot done
        address: 0xAD
        bits: "0"
        access: read-only
        help: On once the module has booted.
