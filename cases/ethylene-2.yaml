# The temporal ethylene jet flame 2 of Krisman et al. (2014).
# The streams are recalled from Lignell et al. (2011) and were not checked against that paper.
# The fuel's slab, the initial turbulence and the dns section are our choice: see docs/dns.md.
# A bare number is SI. Paths are relative to this file.
format_version: 1
kind: jet
description: Ethylene jet flame 2, more diluted, on tpdf's own DNS at Re = 3,200

mechanism: ethylene-lignell     # the skeletal mechanism from which the paper's was reduced
pressure: 1 atm
particles: 300                  # per cell; Krisman et al. used 2000
seed: 0

jet:
  height: 0.96 mm               # H
  velocity: 196 m/s             # ΔU
  fuel_height: 1.5 mm           # 1.56 H
  fuel: {T: 550 K, X: {C2H4: 0.47642, N2: 0.52358}}
  oxidiser: {T: 550 K, X: {O2: 0.30525, N2: 0.69475}}
  mixture_fraction: bilger      # or nitrogen
  quenching_fraction: 0.75      # χ_st of the initial flamelet, over that which quenches it

flow:
  table: ethylene-2-lignell-dns # tpdf's own DNS, not the Sandia data; or the path of your own.
                                # With null the k-ε closure runs alongside: do that if you change the jet.
  intensity: 0.1                # of the initial turbulence, over ΔU

mesh:
  cells: 128                    # Krisman et al. used 288
  width: 9.6 mm                 # for the closure: 10 H from the symmetry plane; a table brings its own

time:
  step: 0.2 us                  # Krisman et al. used 0.01 us
  end: 362.4 us                 # 74 jet times H/ΔU, of 4.898 µs

mixing:
  model: iem                    # iem, mc, emst, mapping, kerm, mmc, spmm, iem-dd, emst-dd, emst-bursts, or file.py:Class
  # c_phi: 2                    # Ω = C_φ ε/k in place of the table's mixing frequency

chemistry:
  integrator: auto              # auto, rk, rosenbrock or none

output:
  interval: 7.347 us            # 1.5 jet times
  snapshots: []                 # times at which to store every particle, as [50 us, 100 us]

dns:                            # only for 'tpdf dns', which made the table
  reynolds: 3200                # lower than the paper's, to fit a laptop
  resolution: 19                # cells per H, at first
  box: [12, 7.5, 3]             # along x, y and z, in H
  stretch: 4                    # the spacing in y at the ends, over that in the middle
  remesh:                       # after so many jet times; the fineness multiplies the resolution
    - {after: 6, fineness: 1.2, width: 8.5}
    - {after: 12, fineness: 1.2, width: 10.5}
    - {after: 18, fineness: 1.05, width: 12.5}
    - {after: 24, fineness: 0.79, width: 15}
    - {after: 33, fineness: 0.66, width: 18}
    - {after: 45, fineness: 0.56, width: 22}
    - {after: 60, fineness: 0.475, width: 26}
  steps_per_reaction: 5
  frozen_below: 650 K
  chemistry_tolerance: 0.03
