format_version: 1
kind: box
description: The flame kernel with a modelled mixing rate, in place of the DNS

mechanism: methane          # 17 species of GRI-Mech 3.0; the paper used a reduction of GRI-Mech 1.2
pressure: 1.21 atm          # at the start: the laminar kernel has already raised it from 1 atm
particles: 2000             # the paper pools 20 runs of 500
seed: 0

box:
  constant: volume
  start:
    flame_kernel:
      diameter: 4 mm
      box_size: 8 mm
      unburnt:
        T: 838 K            # the paper's 800 K, compressed isentropically from 1 atm
        X: {CH4: 0.7, O2: 2, N2: 7.52}

  # MODELLED, not the paper's DNS history, which is published only as a figure. Ω = C_φ ε/k in
  # turbulence that decays by the k-ε model: Ω = 2/(τ_t + 0.92 t), with τ_t = 0.29 ms from Table 1.
  # For a history of your own, write {file: rates.csv} and change or remove `source`.
  mixing_frequency:
    time: [0, 0.03 ms, 0.06 ms, 0.09 ms, 0.12 ms, 0.18 ms, 0.24 ms, 0.30 ms, 0.36 ms]
    values: [6897, 6297, 5794, 5365, 4995, 4390, 3915, 3534, 3220]
    source: Modelled mixing rate (k-ε decay from Table 1 of Richardson and Chen 2012), not DNS

mixing:
  model: emst-dd            # the paper compares iem, iem-dd, emst and emst-dd
  c_k: 1                    # 0 is plain EMST
  # Table 2 of the paper. Other species take their Lewis numbers from Cantera.
  lewis: {H2: 0.29, H: 0.17, O: 0.69, O2: 1.08, OH: 0.70, H2O: 0.82, HO2: 1.07,
          CH3: 0.97, CH4: 0.96, CO: 1.07, CO2: 1.34, CH2O: 1.25, N2: 1.04}

time:
  step: 0.5 us
  end: 0.27 ms              # 1.5 flame times; the paper compares the models at one, 0.18 ms

output:
  interval: 0.01 ms
  snapshots: [0.18 ms]
  mixing_rates: true
