format_version: 1
kind: bunsen
description: A premixed methane slot flame (Richardson and Chen 2012), on tpdf's own temporal DNS

mechanism: methane          # 17 species of GRI-Mech 3.0; the paper used a reduction of GRI-Mech 1.2
particles: 500              # per cell
seed: 0

# The paper gives distances as shares of its domain's length Lx, but not Lx itself. These take
# Lx = 13 slot widths, recalled from Sankaran et al. 2007 and not checked against that paper.
bunsen:
  unburnt:
    T: 800 K
    X: {CH4: 0.7, O2: 2, N2: 7.52}
  slot_width: 1.8 mm
  jet_speed: 100 m/s
  coflow_speed: 25 m/s
  start: 5.85 mm            # 0.25 Lx
  table: bunsen-dns         # tpdf's own DNS, which is temporal: the flow, the start and the reference
  # Without the table, as after a change of the flame, the start and the flow are MODELLED from the next keys.
  wrinkling: 0.43 mm        # the spread of the shear layer at the start
  # Table 3 of the paper.
  # For a flow of your own, add `file: flow.nc`, with axial_velocity, k and epsilon on x and y.
  turbulence:
    x: [5.85 mm, 11.7 mm, 17.55 mm]
    u_rms: [9.52, 9.18, 6.8]
    length: [0.51 mm, 0.51 mm, 0.69 mm]

dns:                        # only for 'tpdf dns', which made the table: see docs/dns.md
  resolution: 30            # cells per slot width
  box: [4, 5, 2]            # along x, y and z, in slot widths
  intensity: 0.23           # of the initial turbulence, over the 75 m/s between jet and coflow
  integral_scale: 0.75 mm   # these two were chosen, on a coarse mesh, to come near Table 3
  seeds: 3
  # Table 2 of the paper. N2 makes up the balance, as there, and the four species that it lacks take 1.
  lewis: {H2: 0.29, H: 0.17, O: 0.69, O2: 1.08, OH: 0.70, H2O: 0.82, HO2: 1.07,
          CH3: 0.97, CH4: 0.96, CO: 1.07, CO2: 1.34, CH2O: 1.25}

mesh:
  cells: 45
  width: 4.5 mm             # from the plane of symmetry

mixing:
  model: emst-dd            # the supplement compares iem, emst and emst-dd
  c_phi: 1                  # the paper finds the progress variable's mixing rate close to ε/k here
  c_k: 0.3                  # as in the supplement
  # Table 2 of the paper. Other species take their Lewis numbers from Cantera.
  lewis: {H2: 0.29, H: 0.17, O: 0.69, O2: 1.08, OH: 0.70, H2O: 0.82, HO2: 1.07,
          CH3: 0.97, CH4: 0.96, CO: 1.07, CO2: 1.34, CH2O: 1.25, N2: 1.04}

time:                       # stands for distance: x = start + jet_speed × time
  step: 0.25 us
  end: 58.5 us              # 0.5 Lx, where the supplement reports; 117 us is 0.75 Lx

output:
  interval: 3.25 us
  mixing_rates: true
