format_version: 1
kind: box
description: The box of hydrogen and air with a constant mixing frequency, in place of the DNS

# From the paper: the constant volume, the stoichiometric and mean mixture fractions of 0.5, the shape and
# unmixedness of the PDF, and the start from equilibrium. It gives no dimensional values, so the
# temperatures, the pressure, the mixing frequency and the duration are this case's own.
method: cmc               # or particles
mechanism: hydrogen
pressure: 1 atm           # at the start

box:
  constant: volume
  kinetics: detailed      # detailed, two-step or one-step
  mixing_frequency: 100 1/s
  fuel: {T: 300 K, Y: {H2: 0.02936, N2: 0.97064}}
  oxidiser: {T: 300 K, Y: {O2: 0.233, N2: 0.767}}
  start:
    pdf:
      shape: clipped-gaussian    # or beta
      mean: 0.5
      unmixedness: 0.84
      burnt: true

time:
  step: 0.05 ms           # CMC takes shorter ones where it needs them
  end: 10 ms

cmc:
  points: 81

# These apply with method: particles.
particles: 2000
mixing:
  model: emst
