# The temporal syngas jet flame H of Krisman et al. (2014).
# The streams are recalled from Hawkes et al. (2007) and were not checked against that paper.
# The fuel's slab, the initial turbulence and the dns section are our choice: see docs/dns.md.
# A bare number is SI. Paths are relative to this file.
format_version: 1
kind: jet
description: Syngas jet flame H, on a coarse DNS at Re = 4,200

mechanism: syngas
pressure: 1 atm
particles: 500                  # per cell; Krisman et al. used 4000
seed: 0

jet:
  height: 1.37 mm               # H
  velocity: 276 m/s             # ΔU; the jet time H/ΔU is 4.964 µs
  fuel_height: 2.397 mm         # 1.75 H
  fuel: {T: 500 K, X: {CO: 0.5, H2: 0.1, N2: 0.4}}
  oxidiser: {T: 500 K, X: {O2: 0.25, N2: 0.75}}
  mixture_fraction: nitrogen    # or bilger
  quenching_fraction: 0.75      # χ_st of the initial flamelet, over that which quenches it

flow:
  table: syngas-h-dns           # tpdf's own DNS, not the Sandia data; or the path of your own.
                                # With null the k-ε closure runs alongside: do that if you change the jet.
  intensity: 0.1                # of the initial turbulence, over ΔU
  length_scale: 0.3425 mm       # H/4; the eddies are 0.65 H in size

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

dns:                            # only for 'tpdf dns', which made the table
  reynolds: 4200                # lower than the paper's, to fit a laptop; Da stays
  resolution: 20                # cells per H, at first
  box: [8, 5.5, 3]              # along x, y and z, in H
  remesh:                       # after so many jet times; the fineness multiplies the resolution
    - {after: 6, fineness: 1.2, width: 6.5}
    - {after: 14, fineness: 1.2, width: 8.5}
    - {after: 22, fineness: 1, width: 10.5}
    - {after: 30, fineness: 0.85, width: 12}
    - {after: 40, fineness: 0.75, width: 14}
  steps_per_reaction: 4
  frozen_below: 600 K
