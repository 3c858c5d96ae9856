# Version 1 of the case format. Never edit it: later releases must read it as it is.
# The stored result and checkpoint are those of `tpdf run case-v1.yaml -o result-v1.nc`.
format_version: 1
kind: jet
description: A tiny syngas jet
mechanism: syngas
pressure: 1 atm
particles: 30
seed: 1
jet:
  height: 0.96 mm
  velocity: 194 m/s
  fuel: {T: 500 K, X: {CO: 0.5, H2: 0.1, N2: 0.4}}
  oxidiser: {T: 500 K, X: {O2: 0.25, N2: 0.75}}
  mixture_fraction: nitrogen
  quenching_fraction: 0.75
flow: {schmidt: 0.7}
mesh: {cells: 4, width: 2.4 mm}
time: {step: 0.2 us, end: 0.8 us}
mixing: {model: emst, c_phi: 2}
chemistry: {integrator: auto}
output: {interval: 0.4 us, snapshots: [0.4 us], bins: 3}
checkpoint: {interval: 60 s}
