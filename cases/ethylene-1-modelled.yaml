# The temporal ethylene jet flame 1 of Krisman et al. (2014).
# The set-up is recalled from Lignell et al. (2011) and was not checked against that paper.
# A bare number is SI. Paths are relative to this file.
format_version: 1
kind: jet
description: Ethylene jet flame 1, least diluted, with the k-epsilon closure

mechanism: ethylene             # a subset of GRI-Mech 3.0, standing in for the paper's reduced one
pressure: 1 atm
particles: 300                  # per cell; Krisman et al. used 2000
seed: 0

jet:
  height: 0.96 mm               # H
  velocity: 196 m/s             # ΔU; the jet time H/ΔU is 4.898 µs
  fuel: {T: 550 K, X: {C2H4: 0.52105, N2: 0.47895}}
  oxidiser: {T: 550 K, X: {O2: 0.33516, N2: 0.66484}}
  mixture_fraction: bilger      # or nitrogen
  quenching_fraction: 0.5       # χ_st of the initial flamelet, over that which quenches it

flow:
  table: null                   # the k-ε closure makes the flow; or give the path of a table

mesh:
  cells: 96                     # Krisman et al. used 288
  width: 8.16 mm                # 8.5 H, from the symmetry plane; a table brings its own

time:
  step: 0.2 us                  # Krisman et al. used 0.01 us
  end: 362.4 us                 # 74 jet times

mixing:
  model: iem                    # iem, mc, emst, mapping, kerm, mmc, spmm, iem-dd, emst-dd, emst-bursts, or file.py:Class
  # c_phi: 2                    # Ω = C_φ ε/k; 2 is the closure's default

chemistry:
  integrator: auto              # auto, rk, rosenbrock or none

output:
  snapshots: []                 # times at which to store every particle, as [50 us, 100 us]
