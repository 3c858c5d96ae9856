format_version: 1
kind: box
description: A premixed methane flame kernel at constant volume (Richardson and Chen 2012)

mechanism: methane          # 17 species of GRI-Mech 3.0; the paper used a reduction of GRI-Mech 1.2
pressure: 1.21 atm          # at the start: the laminar kernel has already raised it from 1 atm
particles: 2000             # the paper pools 20 runs of 500
seed: 0

box:
  # tpdf's own DNS gives the particles, the mixing rates and the reference. The second table is taken with
  # chemistry.integrator: none. premixed-kernel-modelled needs neither.
  table: [premixed-kernel-dns, premixed-kernel-inert-dns]
  constant: volume
  start:
    flame_kernel:
      diameter: 4 mm
      box_size: 8 mm
      unburnt:
        T: 838 K            # the paper's 800 K, compressed isentropically from 1 atm
        X: {CH4: 0.7, O2: 2, N2: 7.52}

# For `tpdf dns premixed-kernel`. The turbulence is that of the paper's Eqs. 21 to 23, with u′ and L11 from
# its Table 1. That gives five times the ε of the table's L_T and η.
dns:
  u_rms: 6.8 m/s
  integral_scale: 0.23 mm
  cells: 160                # the paper has 400
  seeds: 3
  steps_per_reaction: 4
  # Table 2 of the paper. The four species that it does not have take 1.
  lewis: {H2: 0.29, H: 0.17, O: 0.69, O2: 1.08, OH: 0.70, H2O: 0.82, HO2: 1.07,
          CH3: 0.97, CH4: 0.96, CO: 1.07, CO2: 1.34, CH2O: 1.25, N2: 1.04}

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
  interval: 0.009 ms
  bins: 25
  snapshots: [0.18 ms]
  mixing_rates: true
