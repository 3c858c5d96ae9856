# The temporal syngas jet flame L of Krisman et al. (2014).
# The set-up is recalled from Hawkes et al. (2007) and was not checked against that paper.
# A bare number is SI. Paths are relative to this file.
format_version: 1
kind: jet
description: Syngas jet flame L, Re = 2,400, with a fuel slab of H, on a DNS that does not go out

mechanism: syngas
pressure: 1 atm
particles: 500                  # per cell; Krisman et al. used 4000
seed: 0

jet:
  height: 0.72 mm               # H
  velocity: 145 m/s             # ΔU; the jet time H/ΔU is 4.966 µs
  fuel: {T: 500 K, X: {CO: 0.5, H2: 0.1, N2: 0.4}}
  oxidiser: {T: 500 K, X: {O2: 0.25, N2: 0.75}}
  mixture_fraction: nitrogen    # or bilger
  quenching_fraction: 0.75      # χ_st of the initial flamelet, over that which quenches it

flow:
  table: syngas-l-dns           # tpdf's own DNS, not the Sandia data. Or syngas-l (k-ε), or your own file.
                                # With null the k-ε closure runs alongside: do that if you change the jet.

mesh:
  cells: 96                     # Krisman et al. used 384

time:
  step: 0.05 us                 # as in Krisman et al.; this table mixes very fast at the start
  end: 248.3 us                 # 50 jet times

mixing:
  model: iem                    # iem, mc, emst, mapping, kerm, mmc, spmm, iem-dd, emst-dd, emst-bursts, or file.py:Class
  # c_phi: 2                    # Ω = C_φ ε/k in place of the table's mixing frequency

chemistry:
  integrator: auto              # auto, rk, rosenbrock or none

output:
  snapshots: []                 # times at which to store every particle, as [50 us, 100 us]

dns:                            # only for 'tpdf dns', which made the table
  resolution: 24                # cells per H
  box: [8, 12, 4]               # along x, y and z, in H
