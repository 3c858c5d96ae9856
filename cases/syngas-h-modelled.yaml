# The temporal syngas jet flame H of Krisman et al. (2014).
# The set-up is recalled from Hawkes et al. (2007) and was not checked against that paper.
# A bare number is SI. Paths are relative to this file.
format_version: 1
kind: jet
description: Syngas jet flame H, Re = 9,100, on a k-epsilon table

mechanism: syngas
pressure: 1 atm
particles: 500                  # per cell; Krisman et al. used 4000
seed: 0

jet:
  height: 1.37 mm               # H
  velocity: 276 m/s             # ΔU; the jet time H/ΔU is 4.964 µs
  fuel: {T: 500 K, X: {CO: 0.5, H2: 0.1, N2: 0.4}}
  oxidiser: {T: 500 K, X: {O2: 0.25, N2: 0.75}}
  mixture_fraction: nitrogen    # or bilger
  quenching_fraction: 0.75      # χ_st of the initial flamelet, over that which quenches it

flow:
  table: syngas-h               # a bundled table (k-epsilon model, not DNS), or the path of your own.
                                # With null the k-ε closure runs alongside: do that if you change the jet.

mesh:
  cells: 96                     # Krisman et al. used 384

time:
  step: 0.2 us                  # Krisman et al. used 0.05 us
  end: 248.2 us                 # 50 jet times

mixing:
  model: iem                    # iem, mc, emst, mapping, kerm, mmc, spmm, iem-dd, emst-dd, emst-bursts, or file.py:Class
  # c_phi: 2                    # Ω = C_φ ε/k in place of the table's mixing frequency

chemistry:
  integrator: auto              # auto, rk, rosenbrock or none

output:
  snapshots: []                 # times at which to store every particle, as [50 us, 100 us]
