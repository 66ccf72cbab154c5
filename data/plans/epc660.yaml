# The epc660's datasheet, on a flat, light wall at 1 m. The chip comes without light or lens, so the
# integration time finds itself. It is accurate only once calibrated: give --calibration.
version: 1
name: epc660 datasheet
model: epc660
source: virtual:epc660,pace=off

steps:
  # Tables 21 and 5, and the noise that 9.5 shows at the low end of these amplitudes.
  - name: good signal, noise and fixed pattern
    target: 1 m
    set: {mode: 4dcs, modulation_frequency: 12 MHz, auto_integration: on}
    measure: {roi: 40%, frames: 20}
    expect:
      fill_rate: {min: 0.99}
      mean_amplitude: {min: 100, max: 2000}
      temporal_noise_mm: {max: 25}
      plane_rms_averaged_mm: {max: 50}

  # "Absolute accuracy in the sub-centimeter range with appropriate setup and calibration"
  - name: within 10 mm at 1 m
    measure: {roi: 40%, frames: 20}
    expect:
      accuracy_mm: {min: -10, max: 10}

  # A quarter of the 158 DCS frames of table 18. A temperature reading would leave a gap.
  - name: 39 frames a second
    set: {auto_integration: off, integration_time: 1 us, temperature_interval: off}
    measure: {roi: 1x1, frames: 20}
    expect:
      frame_rate: {min: 39}
