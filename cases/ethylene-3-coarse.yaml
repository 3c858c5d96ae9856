# The temporal ethylene jet flame 3 of Krisman et al. (2014).
# The streams are recalled from Lignell et al. (2011) and were not checked against that paper.
# The jet's size, the fuel's slab, the initial turbulence and the dns section are our choice: see docs/dns.md.
# A bare number is SI. Paths are relative to this file.
format_version: 1
kind: jet
description: Ethylene jet flame 3 at half its size, with stand-in chemistry, on a coarse DNS at Re = 2,600

mechanism: ethylene             # a subset of GRI-Mech 3.0, standing in for the paper's reduced one
pressure: 1 atm
particles: 300                  # per cell; Krisman et al. used 2000
seed: 0

jet:
  height: 0.48 mm               # H; half the paper's, and so is Da: see docs/dns.md
  velocity: 238 m/s             # ΔU; 196 m/s in the paper, raised as this mechanism is harder to quench
  fuel_height: 0.75 mm          # 1.56 H
  fuel: {T: 550 K, X: {C2H4: 0.42205, N2: 0.57795}}
  oxidiser: {T: 550 K, X: {O2: 0.26914, N2: 0.73086}}
  mixture_fraction: bilger      # or nitrogen
  quenching_fraction: 0.75      # χ_st of the initial flamelet, over that which quenches it

flow:
  table: ethylene-3-dns         # tpdf's own DNS, not the Sandia data; or the path of your own.
                                # With null the k-ε closure runs alongside: do that if you change the jet.
  intensity: 0.1                # of the initial turbulence, over ΔU

mesh:
  cells: 96                     # Krisman et al. used 288
  width: 4.8 mm                 # for the closure: 10 H from the symmetry plane; a table brings its own

time:
  step: 0.2 us                  # Krisman et al. used 0.01 us
  end: 302.5 us                 # 150 jet times H/ΔU, of 2.017 µs

mixing:
  model: iem                    # iem, mc, emst, mapping, kerm, mmc, spmm, iem-dd, emst-dd, emst-bursts, or file.py:Class
  # c_phi: 2                    # Ω = C_φ ε/k in place of the table's mixing frequency

chemistry:
  integrator: auto              # auto, rk, rosenbrock or none

output:
  interval: 3.025 us            # 1.5 jet times
  snapshots: []                 # times at which to store every particle, as [50 us, 100 us]

dns:                            # only for 'tpdf dns', which made the table
  reynolds: 2600                # lower than the paper's, to fit a laptop
  resolution: 13                # cells per H, at first
  box: [6, 7.5, 3]              # along x, y and z, in H
  stretch: 7                    # the spacing in y at the ends, over that in the middle
  remesh:                       # after so many jet times; the fineness multiplies the resolution
    - {after: 6, fineness: 1.154, width: 9}
    - {after: 15, fineness: 1.154, width: 11.5}
    - {after: 24, fineness: 1, width: 15}
    - {after: 36, fineness: 0.85, width: 20}
    - {after: 54, fineness: 0.73, width: 25}
    - {after: 66, fineness: 0.65, width: 30}
    - {after: 81, fineness: 0.5, width: 34}
  steps_per_reaction: 4
  frozen_below: 650 K
  chemistry_tolerance: 0.03
