# Adelaide's jet of methane and hydrogen in a hot coflow with 3% oxygen.
# The figures are recalled, and were not checked against a paper.
kind: round-jet
mechanism: methane-jet

jet: {diameter: 4.25 mm, velocity: 58.7 m/s, T: 305 K, X: {CH4: 0.5, H2: 0.5}}
rings:
  - {diameter: 82 mm, velocity: 3.2 m/s, T: 1300 K, Y: {O2: 0.03, H2O: 0.065, CO2: 0.055, N2: 0.85}}
coflow: {velocity: 3.2 m/s, T: 294 K, X: {O2: 0.21, N2: 0.79}}
mixture_fraction: {oxidiser: rings.0}     # the flame burns in the ring's gas, at Z = 0.007

length: 200 mm
