# Table 2 of the S110D's datasheet. Its conditions are a flat screen of over 70 % reflectivity,
# normal indoor light, and 23 to 25 °C.
version: 1
name: S110D datasheet
model: s110d
source: virtual:s110d,pace=off

steps:
  - name: within 10 mm at 0.2 m
    target: 200 mm
    measure: &centre {roi: 7x7, frames: 20}
    expect:
      fill_rate: {min: 0.99}
      accuracy_mm: {min: -10, max: 10}

  - name: within 10 mm at 0.5 m
    target: 500 mm
    measure: *centre
    expect:
      fill_rate: {min: 0.99}
      accuracy_mm: {min: -10, max: 10}

  - name: within 1 % at 1 m
    target: 1 m
    measure: *centre
    expect:
      fill_rate: {min: 0.99}
      accuracy_percent: {min: -1, max: 1}

  - name: within 1 % at 2 m
    target: 2 m
    measure: *centre
    expect:
      fill_rate: {min: 0.99}
      accuracy_percent: {min: -1, max: 1}
