# Partly cracked ammonia in air, with the mechanism of Alzueta et al. (2023) from Cantera's example data.
# It is an illustration of the emission indices, and no measured flame.
kind: round-jet
mechanism: example_data/ammonia-CO-H2-Alzueta-2023.yaml

jet: {diameter: 4.6 mm, velocity: 60 m/s, T: 294 K, X: {NH3: 0.4, H2: 0.45, N2: 0.15}}
coflow: {velocity: 0.3 m/s, T: 294 K, X: {O2: 0.21, N2: 0.79}}

length: 460 mm
particles: 100
