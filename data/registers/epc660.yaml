# The ESPROS epc660, from tables 33 to 35 of its datasheet. docs/register-maps.md gives the format.
version: 1
model: epc660
title: ESPROS epc660
register_bits: 8
addresses: 256
procedure_registers: [0x11, 0x40, 0x47, 0x91, 0xA4, 0xAB, 0xD3, 0xD5, 0xDA, 0xDC]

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
        help: How long each DCS frame gathers light. Aim for amplitudes of 200 to 1500 LSB.
      - name: modulation_frequency
        unit: MHz
        min: 0.75
        max: 24
        default: 12
        presets: [24, 12, 8, 6, 4, 3, 1.5, 0.75]
        help: Higher is less noisy; lower sees farther before distances wrap round.
      - name: mode
        values:
          - {name: 4dcs, value: 0}
        default: 4dcs
        help: Which frames make one measurement.
      - name: frame_rate
        unit: fps
        access: read-only
        help: Measurements a second that these settings give.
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
      - name: host.distance_offset
        unit: mm
        min: -200000
        max: 200000
        default: 0
        slider: [-12500, 12500]
        help: Added to each distance, which is then wrapped into the unambiguous range.

  - name: Timing registers
    fields:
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
        access: driver
        help: The other rows' length in dual integration time mode.
      - name: modulation_clock_divider
        address: 0x85
        bits: "4:0"
        default: 1
        help: The modulation clock is 96 MHz / (this + 1). The light runs at a quarter of it.
      - name: external_modulation_clock
        address: 0x80
        bits: 6
        default: off
        access: driver
        help: Takes the modulation clock from the MODCLK pin.
      - name: demodulation_delay
        address: 0x8B
        max: 12
        default: 1
        access: driver
        help: Delays demodulation in steps of 10.4 ns, or 1.5625 m.
      - name: dll_control
        label: DLL control
        address: 0xAE
        values:
          - {name: bypassed, value: 1}
          - {name: manual, value: 4}
        default: bypassed
        access: driver
        help: Whether the light passes through the delay line.
      - name: dll_coarse_steps
        label: DLL coarse steps
        address: 0x73
        max: 49
        default: 0
        access: driver
        help: Delays the light by about 2.1 ns a step.
      - name: dll_fine_steps
        label: DLL fine steps
        address: 0x71
        registers: 2
        max: 799
        default: 0
        access: driver
        help: Delays the light by about 10 ps a step.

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
      - name: led_invert
        label: Invert LED outputs
        address: 0x90
        bits: 1
        access: read-only
        help: Inverts both outputs, as some driver circuits need.
      - name: torch
        address: 0x90
        bits: 4
        default: off
        access: driver
        help: Keeps the light on without modulation.

  - name: Readout
    fields:
      - name: modulation_select
        address: 0x92
        bits: "7:6"
        values:
          - {name: tof, value: 0}
          - {name: grayscale, value: 3}
        default: tof
        live: true
        access: driver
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
        access: driver
        help: DCS frames for each release of the shutter.
      - name: dual_integration_time
        address: 0x92
        bits: 3
        default: off
        live: true
        access: driver
        help: Gives alternate rows their own integration length.
      - name: dual_modes
        address: 0x94
        bits: 7
        default: off
        live: true
        access: driver
        help: Controls even and odd rows apart.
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
        access: driver
        help: Joins the charge of neighbouring pixels.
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
        access: driver
        help: Reads only some of the rows.
      - name: column_reduction
        address: 0x94
        bits: "1:0"
        values:
          - {name: none, value: 0}
          - {name: half, value: 1}
        default: none
        live: true
        access: driver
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
        access: driver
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
        access: driver
        help: Last column.
      - name: roi_top_left_y
        label: ROI top
        address: 0x9A
        min: 6
        max: 124
        step: 2
        default: 6
        live: true
        access: driver
        help: First row of the top half, which the bottom half mirrors.
      - name: roi_bottom_right_y
        label: ROI bottom
        address: 0x9B
        min: 7
        max: 125
        step: 2
        default: 125
        live: true
        access: driver
        help: Last row of the top half.
      - name: frame1_dcs
        label: Frame 1 DCS
        address: 0x22
        bits: "1:0"
        default: 0
        access: driver
        help: The DCS that frame 1 of a measurement samples.
      - name: frame2_dcs
        label: Frame 2 DCS
        address: 0x25
        bits: "1:0"
        default: 1
        access: driver
        help: The DCS that frame 2 of a measurement samples.
      - name: frame3_dcs
        label: Frame 3 DCS
        address: 0x28
        bits: "1:0"
        default: 2
        access: driver
        help: The DCS that frame 3 of a measurement samples.
      - name: frame4_dcs
        label: Frame 4 DCS
        address: 0x2B
        bits: "1:0"
        default: 3
        access: driver
        help: The DCS that frame 4 of a measurement samples.

  - name: Video port
    fields:
      - name: tcmi_clock_divider
        label: TCMI clock divider
        address: 0x89
        bits: "4:0"
        min: 1
        default: 3
        access: driver
        help: The pixel clock is 96 MHz / (this + 1).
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
        access: driver
        help: How a sample crosses the data lines.
      - name: signed_data
        address: 0xCC
        bits: 4
        default: off
        access: driver
        help: Sends two's complement instead of offset binary.
      - name: saturation_pin
        address: 0xCC
        bits: 6
        default: on
        access: driver
        help: The XSYNC_SAT pin flags saturated pixels.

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
