# A descriptor in version 1 of its format. The tests write the snapshots that it names.
format_version: 1
source: a manufactured field
files: field_*.bin
axes: [z, y, x]
raw:
  shape: [5, 21, 5]
  type: float64
  variables: [rho, u, v, w, unused, T, H2, N2]
mesh:
  x: {spacing: 0.8 mm}
  y: {spacing: 0.3 mm}
  z: {spacing: 0.6 mm}
time:
  step: 1.0e-4
fields:
  density: rho
  u: u
  v: v
  w: w
  T: T
species:
  H2: H2
  N2: N2
mixture_fraction:
  mechanism: hydrogen
  definition: nitrogen
  fuel: {T: 300 K, Y: {H2: 0.3, N2: 0.7}}
  oxidiser: {T: 300 K, Y: {H2: 0.1, N2: 0.9}}
transport:
  viscosity: 1.8e-5
table:
  points: 11
  bins: 8
  initial_samples: 4
