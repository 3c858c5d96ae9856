format_version: 1
kind: box
description: Smith's closed box of diluted hydrogen and air, by conditional moment closure

# From the paper: the constant volume, the stoichiometric and mean mixture fractions of 0.5, the unmixedness,
# the start from equilibrium, Re = 60, Pr = 0.75, and a run of one turbulent time. It gives no dimensional
# values, so the temperatures, the pressure and that time of 10 ms are this case's own.
method: cmc               # or particles
mechanism: hydrogen
pressure: 1 atm           # at the start

box:
  # tpdf's own DNS with each of the kinetics gives the start, the mixing frequency and the reference.
  # cmc-hydrogen-modelled needs none.
  table: [cmc-hydrogen-dns, cmc-hydrogen-two-step-dns, cmc-hydrogen-one-step-dns]
  constant: volume
  kinetics: detailed      # detailed, two-step or one-step
  fuel: {T: 300 K, Y: {H2: 0.02936, N2: 0.97064}}
  oxidiser: {T: 300 K, Y: {O2: 0.233, N2: 0.767}}
  start:
    pdf:
      shape: clipped-gaussian    # or beta
      mean: 0.5
      unmixedness: 0.84
      burnt: true

# For `tpdf dns cmc-hydrogen`. L/u′ is 10 ms, and u′L/ν is 60 with the mean viscosity and density.
dns:
  u_rms: 0.473 m/s
  integral_scale: 4.73 mm
  size: 28.4 mm             # 6 L; the paper does not give it
  cells: 128                # as in the paper
  seeds: 3
  unmixedness_by: volume    # as in the paper's Eq. 14; by mass it is higher, since the mixed gas is hot
  prandtl: 0.75
  steps_per_reaction: 1

time:
  step: 0.05 ms           # CMC takes shorter ones where it needs them
  end: 10 ms

output:
  interval: 0.333333333 ms

cmc:
  points: 81

# These apply with method: particles.
particles: 2000
mixing:
  model: emst
