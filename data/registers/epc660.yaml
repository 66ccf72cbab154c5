# The ESPROS epc660, from tables 33 to 35 of its datasheet. docs/register-maps.md gives the format.
version: 1
model: epc660
title: ESPROS epc660
register_bits: 8
addresses: 256
procedure_registers: [0x11, 0x40, 0x41, 0x42, 0x43, 0x44, 0x45, 0x46, 0x47, 0x91, 0x92, 0xA4, 0xAB,
                      0xD3, 0xD5, 0xDA, 0xDC]

groups:
  - name: Exposure
    fields:
      - name: integration_time
        unit: us
        min: 0.08
        max: 100000
        default: 42.666666666666664
        slider: [1, 4000]
        logarithmic: true
        live: true
        tunable: {min: 1, max: 4000, needs: {auto_integration: off}}
        help: How long each DCS frame gathers light. Aim for amplitudes of 200 to 1500 LSB.
      - name: auto_integration
        label: Automatic time
        switch: true
        default: off
        live: true
        help: Steers the integration time toward amplitudes of 200 to 1500 LSB.
      - name: modulation_frequency
        unit: MHz
        min: 0.75
        max: 24
        default: 12
        presets: [24, 12, 8, 6, 4, 3, 1.5, 0.75]
        tunable: {values: [3, 6, 12, 24]}
        help: Higher is less noisy; lower sees farther before distances wrap round.
      - name: mode
        values:
          - {name: 4dcs, value: 0}
          - {name: 2dcs, value: 1}
          - {name: rolling, value: 2}
          - {name: enhanced_rolling, value: 3}
          - {name: dual_phase, value: 4}
          - {name: dual_phase_2dcs, value: 5}
          - {name: hdr, value: 6}
          - {name: hdr_2dcs, value: 7}
          - {name: grayscale, value: 8}
          - {name: grayscale_hdr, value: 9}
        default: 4dcs
        help: Which frames make one measurement.
      - name: integration_time_2
        label: Second time
        unit: us
        min: 0.08
        max: 100000
        default: 400
        slider: [1, 4000]
        logarithmic: true
        live: true
        help: The second time of enhanced rolling and of the HDR modes.
      - name: frame_rate
        unit: fps
        access: read-only
        help: Measurements a second that these settings give, leaving out the time that I2C takes.
      - name: unambiguous_range
        unit: mm
        access: read-only
        help: The distance at which the phase wraps round to zero.

  - name: Processing
    fields:
      - name: host.min_amplitude
        unit: LSB
        min: 0
        max: 2048
        step: 1
        default: 25
        slider: [0, 500]
        help: Weaker pixels are invalid. The datasheet calls anything below 25 LSB unmeasurable.
      - name: host.max_amplitude
        unit: LSB
        values:
          - {name: off, value: 0}
        min: 1
        max: 2896
        step: 1
        default: off
        help: Stronger pixels are invalid. The datasheet calls anything above 2000 LSB overexposed.
      - name: host.max_amr
        label: Max AMR
        unit: dB
        values:
          - {name: off, value: 999}
        min: -60
        max: 120
        default: off
        help: >-
          Pixels with a higher ratio of ambient to modulated light are invalid. The datasheet calls
          anything above 70 dB weak. Needs ambient_time.
      - name: host.distance_offset
        unit: mm
        min: -200000
        max: 200000
        default: 0
        slider: [-12500, 12500]
        help: Added to each distance, which is then wrapped into the unambiguous range.

  - include: host-filters

  - name: Illumination
    fields:
      - name: led_enable
        label: LED output
        address: 0x90
        bits: 2
        default: on
        help: Drives the open-drain LED pin. Never on together with LED2.
      - name: led2_enable
        label: LED2 output
        address: 0x90
        bits: 5
        default: off
        help: Drives the push-pull LED2 pin. Never on together with LED.
      - name: grayscale_light
        address: 0x3C
        bits: "5:4"
        values:
          - {name: ambient, value: 2}
          - {name: modulated, value: 0}
          - name: dc
            value: 1
            hazard: keeps the light on without modulation, which can burn the LEDs or their driver
        default: ambient
        help: The light in the grayscale modes.
      - name: torch
        address: 0x90
        bits: 4
        default: off
        hazard: keeps the light on without modulation, which can burn the LEDs or their driver
        safe_up_to: 0
        help: Keeps the light on without modulation, until the camera is next stopped or closed.
      - name: led_invert
        label: Invert LED outputs
        address: 0x90
        bits: 1
        default: off
        hazard: >-
          leaves the light on between measurements unless it suits the board, which can burn the
          LEDs
        help: Inverts both outputs. A stop or a close returns to the board's own polarity.
      - name: frame1_light
        label: Frame 1 light
        address: 0x24
        bits: "5:4"
        values:
          - {name: modulated, value: 0}
          - name: dc
            value: 1
            hazard: keeps the light on without modulation, which can burn the LEDs or their driver
          - {name: off, value: 2}
        default: modulated
        help: The light during frame 1 of a distance measurement.
      - name: frame2_light
        label: Frame 2 light
        address: 0x27
        bits: "5:4"
        values:
          - {name: modulated, value: 0}
          - name: dc
            value: 1
            hazard: keeps the light on without modulation, which can burn the LEDs or their driver
          - {name: off, value: 2}
        default: modulated
        help: The light during frame 2 of a distance measurement.
      - name: frame3_light
        label: Frame 3 light
        address: 0x2A
        bits: "5:4"
        values:
          - {name: modulated, value: 0}
          - name: dc
            value: 1
            hazard: keeps the light on without modulation, which can burn the LEDs or their driver
          - {name: off, value: 2}
        default: modulated
        help: The light during frame 3 of a distance measurement.
      - name: frame4_light
        label: Frame 4 light
        address: 0x2D
        bits: "5:4"
        values:
          - {name: modulated, value: 0}
          - name: dc
            value: 1
            hazard: keeps the light on without modulation, which can burn the LEDs or their driver
          - {name: off, value: 2}
        default: modulated
        help: The light during frame 4 of a distance measurement.

  - name: Region
    fields:
      - name: roi
        label: Region of interest
        values:
          - {name: full, value: 0}
          - {name: epc635, value: 1}
          - {name: epc635_top, value: 2}
          - {name: custom, value: 3}
        default: full
        help: >-
          Sets the four edges at once. epc635 is 160x60 in the middle, and epc635_top just above it.
      - name: binning
        address: 0x94
        bits: "5:4"
        values:
          - {name: none, value: 0}
          - {name: horizontal, value: 1}
          - {name: vertical, value: 2}
          - {name: both, value: 3}
        default: none
        live: true
        help: Joins the charge of neighbouring pixels, and sets the reduction that this needs.
      - name: row_reduction
        address: 0x94
        bits: "3:2"
        values:
          - {name: none, value: 0}
          - {name: half, value: 1}
          - {name: quarter, value: 2}
          - {name: eighth, value: 3}
        default: none
        live: true
        help: Reads only some of the rows.
      - name: column_reduction
        address: 0x94
        bits: "1:0"
        values:
          - {name: none, value: 0}
          - {name: half, value: 1}
        default: none
        live: true
        help: Reads only some of the columns.
      - name: roi_top_left_x
        label: ROI left
        address: 0x96
        registers: 2
        min: 4
        max: 322
        step: 2
        default: 4
        live: true
        help: First column; the active field starts at 4.
      - name: roi_bottom_right_x
        label: ROI right
        address: 0x98
        registers: 2
        min: 5
        max: 323
        step: 2
        default: 323
        live: true
        help: Last column.
      - name: roi_top_left_y
        label: ROI top
        address: 0x9A
        min: 6
        max: 124
        step: 2
        default: 6
        live: true
        help: First row of the top half, which the bottom half mirrors.
      - name: roi_bottom_right_y
        label: ROI bottom
        address: 0x9B
        min: 7
        max: 125
        step: 2
        default: 125
        live: true
        help: Last row of the top half. Below 125 it leaves unread rows in the middle.
      - name: top_half_only
        switch: true
        default: off
        help: Leaves the mirrored bottom half out of the picture, as an epc635 does.
      - name: image_width
        access: read-only
        default: 320
        max: 320
        help: Columns in the picture.
      - name: image_height
        access: read-only
        default: 240
        max: 480
        help: Rows in the picture, with any unread ones.
      - name: unread_rows
        access: read-only
        default: 0
        max: 240
        help: Rows between the two halves, which have no distance.

  - name: Quality
    fields:
      - name: rate_quality
        switch: true
        default: off
        live: true
        help: >-
          Rates the first exposure of each frame, and makes a stopped camera measure once when it is
          asked for its settings.
      - name: ambient_time
        unit: us
        values:
          - {name: off, value: 0}
        min: 0.08
        max: 100000
        default: off
        slider: [1, 4000]
        logarithmic: true
        live: true
        help: Adds a grayscale frame without light to each distance measurement, for the AMR.
      - name: typical_amplitude
        unit: LSB
        access: read-only
        values:
          - {name: unrated, value: -1}
        max: 2896
        default: unrated
        help: The median amplitude.
      - name: signal_quality
        access: read-only
        values:
          - {name: unrated, value: 0}
          - {name: weak, value: 1}
          - {name: useful, value: 2}
          - {name: good, value: 3}
          - {name: overexposed, value: 4}
        default: unrated
        help: Its class, with limits at 25, 100 and 2000 LSB.
      - name: amr
        label: AMR
        unit: dB
        access: read-only
        values:
          - {name: unrated, value: -999}
        min: -200
        max: 200
        default: unrated
        help: The median ratio of ambient to modulated light.
      - name: amr_quality
        label: AMR quality
        access: read-only
        values:
          - {name: unrated, value: 0}
          - {name: excellent, value: 1}
          - {name: sufficient, value: 2}
          - {name: weak, value: 3}
        default: unrated
        help: Its class, with limits at 60 and 70 dB.
      - name: quality_verdict
        access: read-only
        values:
          - {name: unrated, value: 0}
          - {name: saturated, value: 1}
          - {name: too_bright, value: 2}
          - {name: no_object, value: 3}
          - {name: too_much_ambient, value: 4}
          - {name: marginal, value: 5}
          - {name: object_detected, value: 6}
        default: unrated
        help: >-
          The commonest among the pixels. Lengthen the integration time for no_object, and shorten
          it for saturated, too_bright and too_much_ambient.

  - name: Acquisition
    fields:
      - name: integration_time_3
        label: Third time
        unit: us
        values:
          - {name: off, value: 0}
        min: 0.08
        max: 100000
        default: off
        slider: [1, 4000]
        logarithmic: true
        live: true
        help: A third time for enhanced rolling.
      - name: auto_integration_limit
        label: Automatic time limit
        unit: us
        min: 1
        max: 100000
        default: 4000
        slider: [10, 10000]
        logarithmic: true
        live: true
        help: The longest time that auto_integration chooses.
      - name: shutter_mode
        values:
          - {name: continuous, value: 0}
          - {name: single_shot, value: 1}
        default: continuous
        live: true
        help: Whether the chip runs on by itself, or the host releases each measurement.
      - name: shot_interval
        unit: ms
        min: 0
        max: 60000
        default: 0
        slider: [0, 1000]
        live: true
        help: The least time from one single shot to the next.
      - name: temperature_interval
        unit: s
        values:
          - {name: off, value: 0}
        min: 0.1
        max: 3600
        default: 1
        slider: [0.1, 60]
        logarithmic: true
        live: true
        help: How often a running camera pauses for a frame that reads its temperature sensors.
      - name: extended_abs
        label: Extended ABS
        address: 0x90
        bits: 3
        default: off
        help: >-
          Suppresses a fifth more ambient light, by lighting for 800 periods before each
          integration.
      - name: grayscale_readout
        address: 0x3A
        bits: 4
        values:
          - {name: differential, value: 0}
          - {name: single_ended, value: 1}
        default: differential
        help: Single-ended readout clips values below zero.
      - name: reset
        action: true
        help: >-
          Resets every chip on the I2C bus. This one forgets its settings and its sequencer program.

  - name: Clocks and delays
    fields:
      - name: dll_coarse_steps
        label: DLL coarse steps
        address: 0x73
        max: 49
        default: 0
        help: Delays the light by about 2.1 ns a step, and turns the delay line on.
      - name: dll_fine_steps
        label: DLL fine steps
        address: 0x71
        registers: 2
        max: 799
        default: 0
        help: Delays the light by about 10 ps a step, and turns the delay line on.
      - name: dll_control
        label: DLL control
        address: 0xAE
        values:
          - {name: bypassed, value: 1}
          - {name: manual, value: 4}
        default: bypassed
        help: Whether the light passes through the delay line.
      - name: demodulation_delay
        address: 0x8B
        max: 12
        default: 1
        help: Delays demodulation in steps of 10.4 ns, or 1.5625 m.
      - name: distance_shift
        unit: mm
        access: read-only
        help: What these delays add to every distance, compared with their defaults.
      - name: dll_step
        label: DLL step
        unit: ns
        access: read-only
        help: One coarse step on this chip, at 27 °C.
      - name: external_modulation_clock
        address: 0x80
        bits: 6
        default: off
        help: Takes the modulation clock from the MODCLK pin.
      - name: modclk_frequency
        label: MODCLK frequency
        unit: MHz
        access: read-only
        min: 3
        max: 96
        default: 80
        help: The clock that the board gives that pin, as the bridge switch modclk_mhz says.
      - name: modulation_clock_divider
        address: 0x85
        bits: "4:0"
        default: 1
        help: Divides 96 MHz or MODCLK by this + 1. The light runs at a quarter of the result.
      - name: integration_time_multiplier
        address: 0xA0
        registers: 2
        bits: "9:0"
        min: 1
        default: 1
        logarithmic: true
        live: true
        help: Multiplies the integration lengths.
      - name: integration_length_1
        address: 0xA2
        registers: 2
        min: 7
        step: 4
        default: 2047
        logarithmic: true
        live: true
        help: Modulation clocks of integration, less one.
      - name: integration_length_2
        address: 0x9E
        registers: 2
        min: 7
        step: 4
        default: 2047
        live: true
        help: The same for the odd rows in the HDR modes.

  - name: Video port
    fields:
      - name: tcmi_format
        label: TCMI format
        address: 0xCB
        bits: "5:4"
        values:
          - {name: 12bit, value: 0}
          - {name: 8bit, value: 1}
          - {name: lsb_msb, value: 2}
          - {name: msb_lsb, value: 3}
        default: 12bit
        help: How a sample crosses the data lines.
      - name: signed_data
        address: 0xCC
        bits: 4
        default: off
        help: Sends two's complement instead of offset binary.
      - name: saturation_pin
        address: 0xCC
        bits: 6
        default: on
        help: The XSYNC_SAT pin flags saturated pixels; otherwise it marks the end of a frame.
      - name: saturation_in_split_data
        address: 0xCB
        bits: 6
        default: off
        help: The split formats carry the saturation flag in a spare bit.
      - name: saturation_forces_maximum
        address: 0xCC
        bits: 7
        default: off
        help: A saturated pixel is sent as the largest value.
      - name: tcmi_clock_divider
        label: TCMI clock divider
        address: 0x89
        bits: "4:0"
        min: 1
        default: 3
        help: The pixel clock is 96 MHz / (this + 1).
      - name: hsync_stretch
        label: HSYNC stretch
        address: 0x91
        bits: 6
        default: off
        help: >-
          Adds 2 us to each conversion. It turns itself on when the port is too slow for the rows.
      - name: dclk_skew
        label: DCLK skew
        address: 0x89
        bits: 7
        default: off
        help: Delays the pixel clock by about 2 ns.
      - name: dclk_edge
        label: DCLK edge
        address: 0xCC
        bits: 0
        values:
          - {name: falling, value: 0}
          - {name: rising, value: 1}
        default: rising
        help: The edge on which the outputs change. The bridge must agree.
      - name: hsync_polarity
        label: HSYNC polarity
        address: 0xCC
        bits: 1
        values:
          - {name: active_low, value: 0}
          - {name: active_high, value: 1}
        default: active_low
        help: Of the line signal. The bridge must agree.
      - name: vsync_polarity
        label: VSYNC polarity
        address: 0xCC
        bits: 2
        values:
          - {name: active_low, value: 0}
          - {name: active_high, value: 1}
        default: active_low
        help: Of the frame signal. The bridge must agree.
      - name: xsync_polarity
        label: XSYNC polarity
        address: 0xCC
        bits: 3
        values:
          - {name: active_low, value: 0}
          - {name: active_high, value: 1}
        default: active_low
        help: Of the XSYNC_SAT pin, while it does not flag saturation.

  - name: Mode registers
    fields:
      - name: modulation_select
        address: 0x92
        bits: "7:6"
        values:
          - {name: tof, value: 0}
          - {name: grayscale, value: 3}
        default: tof
        live: true
        help: Distance or grayscale imaging.
      - name: dcs_readouts
        label: DCS readouts
        address: 0x92
        bits: "5:4"
        values:
          - {name: one, value: 0}
          - {name: two, value: 1}
          - {name: four, value: 3}
        default: four
        live: true
        help: DCS frames for each release of the shutter.
      - name: dual_integration_time
        address: 0x92
        bits: 3
        default: off
        live: true
        help: Gives alternate rows their own integration length.
      - name: dual_modes
        address: 0x94
        bits: 7
        default: off
        live: true
        help: Controls even and odd rows apart.
      - name: frame1_abs
        label: Frame 1 ABS
        address: 0x22
        bits: "5:4"
        values:
          - {name: off, value: 0}
          - {name: on, value: 3}
        default: on
        help: Suppresses ambient light and detects saturation in frame 1.
      - name: frame1_dcs
        label: Frame 1 DCS
        address: 0x22
        bits: "1:0"
        default: 0
        access: driver
        help: The DCS that frame 1 of a measurement samples.
      - name: frame1_odd_dcs
        label: Frame 1 odd DCS
        address: 0x22
        bits: "3:2"
        default: 0
        access: driver
        help: The same for its odd rows in the dual modes.
      - name: frame2_abs
        label: Frame 2 ABS
        address: 0x25
        bits: "5:4"
        values:
          - {name: off, value: 0}
          - {name: on, value: 3}
        default: on
        help: Suppresses ambient light and detects saturation in frame 2.
      - name: frame2_dcs
        label: Frame 2 DCS
        address: 0x25
        bits: "1:0"
        default: 1
        access: driver
        help: The DCS that frame 2 of a measurement samples.
      - name: frame2_odd_dcs
        label: Frame 2 odd DCS
        address: 0x25
        bits: "3:2"
        default: 1
        access: driver
        help: The same for its odd rows in the dual modes.
      - name: frame3_abs
        label: Frame 3 ABS
        address: 0x28
        bits: "5:4"
        values:
          - {name: off, value: 0}
          - {name: on, value: 3}
        default: on
        help: Suppresses ambient light and detects saturation in frame 3.
      - name: frame3_dcs
        label: Frame 3 DCS
        address: 0x28
        bits: "1:0"
        default: 2
        access: driver
        help: The DCS that frame 3 of a measurement samples.
      - name: frame3_odd_dcs
        label: Frame 3 odd DCS
        address: 0x28
        bits: "3:2"
        default: 2
        access: driver
        help: The same for its odd rows in the dual modes.
      - name: frame4_abs
        label: Frame 4 ABS
        address: 0x2B
        bits: "5:4"
        values:
          - {name: off, value: 0}
          - {name: on, value: 3}
        default: on
        help: Suppresses ambient light and detects saturation in frame 4.
      - name: frame4_dcs
        label: Frame 4 DCS
        address: 0x2B
        bits: "1:0"
        default: 3
        access: driver
        help: The DCS that frame 4 of a measurement samples.
      - name: frame4_odd_dcs
        label: Frame 4 odd DCS
        address: 0x2B
        bits: "3:2"
        default: 3
        access: driver
        help: The same for its odd rows in the dual modes.

  - name: Shutter and power
    fields:
      - name: shutter_release
        address: 0xA4
        bits: 0
        default: off
        live: true
        access: driver
        help: Starts a measurement.
      - name: multiple_frames
        address: 0xA4
        bits: 1
        default: off
        live: true
        access: driver
        help: Starts each measurement as the last one ends.
      - name: sequencer
        address: 0x91
        bits: "1:0"
        values:
          - {name: halted, value: 0}
          - {name: running, value: 3}
        default: running
        access: driver
        help: Halted while a program is loaded.
      - name: epc635_program
        label: epc635 program
        switch: true
        default: off
        access: read-only
        help: The bridge says that the chip runs the epc635 emulation program.
      - name: power_control
        address: 0xA5
        values:
          - {name: off, value: 0}
          - {name: on, value: 7}
        default: on
        access: driver
        help: The supplies that the state power_down turns off.
      - name: clocks
        address: 0x80
        bits: "5:0"
        values:
          - {name: off, value: 0}
          - {name: on, value: 63}
        default: on
        access: driver
        help: The clocks that it turns off.
      - name: pll_enable
        label: PLL
        address: 0x7D
        bits: 2
        default: on
        access: driver
        help: Multiplies the 4 MHz crystal to 96 MHz.
      - name: run_from_crystal
        address: 0x7D
        bits: 4
        default: off
        access: driver
        help: Takes the system clock from the crystal instead of the PLL.

  - name: I2C
    fields:
      - name: i2c_clock_stretching
        label: Clock stretching
        address: 0xCB
        bits: 0
        default: on
        help: Lets the chip hold the clock line while it is busy.
      - name: i2c_spike_filter
        label: Spike filter
        address: 0xCB
        bits: 1
        default: on
        help: Filters the inputs, which limits the bus to 1 MHz.
      - name: i2c_straps
        label: Straps
        address: 0x20
        bits: "6:5"
        access: read-only
        help: The two lowest address bits, as the pins were strapped.
      - name: i2c_base_address
        label: Base address
        address: 0xCA
        bits: "6:2"
        scale: 4
        min: 8
        max: 116
        default: 32
        help: The address without those bits, from the next reload_i2c_address until a reset.
      - name: reload_i2c_address
        label: Reload address
        action: true
        hazard: >-
          moves the chip to an address where its bridge will not find it again until it is reset
        help: Moves the chip to that address.

  - name: Sensors and trims
    fields:
      - name: temperature_top_left
        address: 0x60
        registers: 2
        access: read-only
        help: The top left sensor's last reading, in counts.
      - name: temperature_top_right
        address: 0x62
        registers: 2
        access: read-only
        help: The top right sensor's last reading, in counts.
      - name: temperature_bottom_left
        address: 0x64
        registers: 2
        access: read-only
        help: The bottom left sensor's last reading, in counts.
      - name: temperature_bottom_right
        address: 0x66
        registers: 2
        access: read-only
        help: The bottom right sensor's last reading, in counts.
      - name: temperature_offset_top_left
        address: 0xE8
        access: read-only
        help: The top left sensor's factory calibration; 255 if it has none.
      - name: temperature_offset_top_right
        address: 0xEA
        access: read-only
        help: The top right sensor's factory calibration; 255 if it has none.
      - name: temperature_offset_bottom_left
        address: 0xEC
        access: read-only
        help: The bottom left sensor's factory calibration; 255 if it has none.
      - name: temperature_offset_bottom_right
        address: 0xEE
        access: read-only
        help: The bottom right sensor's factory calibration; 255 if it has none.
      - name: dll_step_trim
        label: DLL step trim
        address: 0xE9
        access: read-only
        help: The factory measurement behind dll_step; 255 if there is none.

  - name: Identity
    fields:
      - name: ic_type
        label: IC type
        address: 0x00
        access: read-only
        help: The device family.
      - name: ic_version
        label: IC version
        address: 0x01
        access: read-only
        help: The mask version.
      - name: user_register
        address: 0xF0
        default: 0
        hazard: writes the EEPROM, which wears out after 100 writes
        help: One byte of EEPROM for your own use.
      - name: customer_id
        label: Customer ID
        address: 0xF5
        access: read-only
        help: Set by the factory.
      - name: wafer_id
        label: Wafer ID
        address: 0xF6
        registers: 2
        access: read-only
        help: With the chip ID, names this chip.
      - name: chip_id
        label: Chip ID
        address: 0xF8
        registers: 2
        access: read-only
        help: With the wafer ID, names this chip.
      - name: part_type
        address: 0xFA
        default: 2
        access: read-only
        help: 2 on an epc660.
      - name: part_version
        address: 0xFB
        access: read-only
        help: The release; 7 is version -007.
