# DLR flame A (Meier, Barlow, Chen and Chen 2000). It has no pilot, and is held on the lip.
# A bare number is SI. Paths are relative to this file.
format_version: 1
kind: round-jet
description: DLR flame A, a jet of methane, hydrogen and nitrogen without a pilot

mechanism: methane-jet          # a subset of GRI-Mech 3.0; gri30.yaml is the whole, and gives NO
pressure: 0.993 atm

jet:
  diameter: 8 mm
  velocity: 42.2 m/s            # the bulk velocity of developed pipe flow
  T: 292 K
  X: {CH4: 0.221, H2: 0.332, N2: 0.447}
coflow:
  velocity: 0.3 m/s
  T: 292 K
  X: {O2: 0.21, N2: 0.79}

length: 800 mm                  # 100 diameters
radiation: false
# reference: DLRA2_Y            # measurements from the TNF Workshop: a file, a folder, or a list of them
