# The Panasonic CDM-GCGC1ZA, from chapter 4 of its datasheet. docs/register-maps.md gives the format.
version: 1
model: gc1za
title: Panasonic CDM-GCGC1ZA
register_bits: 8
addresses: 256

groups:
  - name: Range and exposure
    fields:
      - name: depth_range_near
        address: 0x05
        registers: 2
        unit: mm
        min: 100
        max: 13230
        default: 200
        slider: [100, 6000]
        live: true
        help: Nothing nearer is measured. The camera tunes itself to the range, so keep it tight.
      - name: depth_range_far
        address: 0x07
        registers: 2
        unit: mm
        min: 100
        max: 13330
        default: 3000
        slider: [200, 13330]
        live: true
        tunable: {min: 500, max: 13330}
        help: The other end of the range, at least 100 mm above depth_range_near.
      - name: ae_select
        label: Auto exposure
        address: 0x25
        bits: "1:0"
        values:
          - {name: "off", value: 0}
          - {name: ir, value: 1}
          - {name: rgb, value: 2}
          - {name: both, value: 3}
        default: both
        live: true
        help: Which pictures the camera exposes by itself. For IR it does so by varying the lasers.
      - name: luminescence_strength
        label: Emission
        address: 0x15
        registers: 2
        values:
          - {name: auto, value: 0}
        min: 10
        max: 8000
        default: 2000
        slider: [10, 5600]
        safe_up_to: 5600
        hazard: is above the rated emission of 5600, which can overheat the camera and ages its lasers
        live: true
        tunable: {min: 10, max: 5600, needs: {ae_select: rgb}}
        help: The lasers' strength while ae_select is off or rgb. With auto it follows depth_range_near.
      - name: luminescence_strength_max
        label: Emission limit
        address: 0x40
        registers: 2
        min: 10
        max: 8000
        default: 5600
        slider: [10, 5600]
        safe_up_to: 5600
        hazard: lets auto exposure pass the rated emission of 5600, which can overheat the camera and ages its lasers
        live: true
        help: The most that IR auto exposure may ask of the lasers.

  - name: Depth filters
    fields:
      - name: smoothing_filter
        address: 0x0E
        values:
          - {name: "off", value: 0}
          - {name: "on", value: 119}
        default: "on"
        live: true
        help: Lowers the noise of the depth image.
      - name: edge_del
        label: Edge removal
        address: 0x22
        max: 254
        default: 96
        live: true
        help: Removes pixels at steps in depth. Higher removes more, and 0 none.
      - name: coring
        address: 0x23
        registers: 2
        max: 4095
        default: 48
        slider: [0, 1000]
        live: true
        help: Removes pixels with a weak signal. Higher removes more, and 0 none.
      - name: far_limit
        address: 0x0A
        registers: 2
        unit: mm
        values:
          - {name: auto, value: 0}
        min: 10
        max: 65535
        default: auto
        slider: [10, 13330]
        live: true
        help: Pixels this far or farther are marked as out of range. With auto it follows depth_range_far.
      - name: host.min_amplitude
        unit: LSB
        min: 0
        max: 255
        step: 1
        default: 0
        help: Pixels that are darker in the IR image are invalid.

  - include: host-filters

  - name: Depth correction
    fields:
      - name: offset
        address: 0x13
        registers: 2
        signed: true
        unit: mm
        default: 0
        slider: [-500, 500]
        live: true
        help: The camera adds it to each depth.
      - name: gradient
        address: 0x11
        registers: 2
        values:
          - {name: auto, value: 0}
        min: 1
        max: 65535
        default: auto
        slider: [3000, 3700]
        live: true
        help: The camera multiplies each depth by this over 3331.
      - name: depth_coordinate_trans
        label: Send Z
        address: 0x17
        switch: true
        max: 1
        default: on
        live: true
        help: When on the camera sends depth along Z, and when off distance along the ray.

  - name: IR image
    fields:
      - name: ir_selection
        label: IR image
        address: 0x18
        bits: "1:0"
        values:
          - {name: with_background, value: 1}
          - {name: without_background, value: 3}
        default: without_background
        live: true
        help: Whether the IR image includes ambient light. Its gamma is always 1.
      - name: irae_target_val
        label: IR target
        address: 0x2A
        registers: 2
        max: 3800
        default: 2800
        live: true
        help: The 12-bit level to which auto exposure brings the window's brightest block.
      - name: irae_str_x
        label: IR window left
        address: 0x26
        max: 19
        default: 0
        live: true
        help: The first column of the metering window, in blocks of 16 pixels.
      - name: irae_str_y
        label: IR window top
        address: 0x27
        max: 14
        default: 0
        live: true
        help: The first row of the metering window, in blocks.
      - name: irae_size_x
        label: IR window width
        address: 0x28
        min: 1
        max: 20
        default: 20
        live: true
        help: In blocks. The window must end within the 20 columns.
      - name: irae_size_y
        label: IR window height
        address: 0x29
        min: 1
        max: 15
        default: 15
        live: true
        help: In blocks. The window must end within the 15 rows.

  - name: Colour image
    fields:
      - name: rgb_exposure
        label: Colour exposure
        address: 0x1A
        max: 200
        default: 80
        live: true
        help: The exposure time while ae_select is off or ir.
      - name: rgb_r_gain
        label: Red gain
        address: 0x1C
        scale: 0.03125
        min: 0.03125
        default: 1.125
        slider: [0.5, 4]
        live: true
        help: Multiplies the red samples.
      - name: rgb_g_gain
        label: Green gain
        address: 0x1D
        scale: 0.03125
        min: 0.03125
        default: 1
        slider: [0.5, 4]
        live: true
        help: Multiplies the green samples.
      - name: rgb_b_gain
        label: Blue gain
        address: 0x1E
        scale: 0.03125
        min: 0.03125
        default: 1.75
        slider: [0.5, 4]
        live: true
        help: Multiplies the blue samples.
      - name: rgbae_target_val
        label: Colour target
        address: 0x39
        registers: 2
        max: 3800
        default: 3800
        live: true
        help: The 12-bit level to which auto exposure brings the window's brightest block.
      - name: rgbae_frequency
        label: Mains frequency
        address: 0x3B
        values:
          - {name: 50Hz, value: 0}
          - {name: 60Hz, value: 1}
        default: 50Hz
        live: true
        help: Auto exposure chooses times that hide the flicker of lamps on this supply.
      - name: rgbae_str_x
        label: Colour window left
        address: 0x35
        max: 19
        default: 5
        live: true
        help: The first column of the metering window, in blocks of 32 pixels.
      - name: rgbae_str_y
        label: Colour window top
        address: 0x36
        max: 14
        default: 4
        live: true
        help: The first row of the metering window, in blocks.
      - name: rgbae_size_x
        label: Colour window width
        address: 0x37
        min: 1
        max: 20
        default: 10
        live: true
        help: In blocks. The window must end within the 20 columns.
      - name: rgbae_size_y
        label: Colour window height
        address: 0x38
        min: 1
        max: 15
        default: 7
        live: true
        help: In blocks. The window must end within the 15 rows.

  - name: Output
    fields:
      - name: output_sel
        label: Bus format
        address: 0x09
        values:
          - {name: 36bit, value: 0}
          - {name: 14bit, value: 1}
          - {name: 16bit, value: 3}
        default: 14bit
        help: Must suit the bridge's wiring. Only 14bit carries its sync in the data words.
      - name: out_of_depth_range
        label: Invalid pixels
        address: 0x0F
        bits: "1:0"
        values:
          - {name: zero, value: 0}
          - {name: full_scale, value: 1}
          - {name: near, value: 2}
        default: zero
        live: true
        help: What the camera sends where it has no depth. With near, a true depth equal to depth_range_near is lost too.
      - name: frame_rate
        unit: fps
        access: read-only
        help: Frames a second, each with depth, IR and colour. No setting changes it.

  - name: Memory
    fields:
      - name: save_parameters
        action: true
        live: true
        help: Makes the present settings the ones that the camera starts with. Takes two seconds.
      - name: param_init
        label: Factory reset
        address: 0x03
        action: true
        hazard: erases the saved settings and restarts the camera
        help: Returns every setting, saved ones too, to its factory value.
      - name: param_save_sel
        label: Save every write
        address: 0xED
        switch: true
        max: 1
        default: on
        access: driver
        live: true
        help: Turned off while settings change, because the memory is rated for 100,000 rewrites.

  - name: Status
    fields:
      - name: module_state
        address: 0x02
        values:
          - {name: init, value: 1}
          - {name: idle, value: 2}
          - {name: run, value: 3}
          - {name: standby, value: 4}
          - {name: error, value: 5}
        access: driver
        live: true
        help: The camera's state. Starting, stopping and the state command change it.
      - name: module_error_state
        address: 0x04
        values:
          - {name: none, value: 0}
          - {name: device, value: 1}
          - {name: image_output, value: 2}
          - {name: temperature, value: 3}
        default: none
        access: read-only
        help: Why the camera is in its error state.
      - name: module_temp
        label: Temperature
        address: 0x49
        registers: 2
        signed: true
        scale: 0.1
        unit: °C
        access: read-only
        help: Inside the camera. Keep it at or below 60 °C.
      - name: module_type
        address: 0x01
        default: 1
        access: read-only
        help: 1 on this camera.
      - name: soft_ver
        label: Firmware version
        address: 0x00
        default: 40
        access: read-only
        help: The datasheet describes version 40.
