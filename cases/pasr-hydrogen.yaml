format_version: 1
kind: reactor
description: Ren and Pope's partially stirred reactor, fed with diluted hydrogen and air

# Ren and Pope 2004, Combust. Flame 136, 208. These are the conditions of their Fig. 2.
mechanism: hydrogen
pressure: 1 atm
particles: 1000
seed: 0

reactor:
  residence_time: 2 ms
  mixing_time: 0.7 ms       # 1/Ω
  streams:                  # any number, by any names; `burnt: true` makes one a pilot
    oxidiser: {share: 0.696, T: 300 K, X: {O2: 0.21, N2: 0.79}}
    fuel: {share: 0.304, T: 300 K, X: {H2: 0.5, N2: 0.5}}    # 0.304 of the mass is stoichiometric
  start: ren-pope           # for another feed take burnt, its own equilibrium; or unburnt
  settling: 4               # residence times before the stationary statistics begin

mixing:
  model: iem                # iem, mc, emst, mapping, kerm, mmc, iem-dd, emst-dd, or your own as file.py:Name

# By default the step is a tenth of the shorter time, and the run averages over ten residence times.
# time: {step: 70 us, end: 28 ms}
