# The lifted hydrogen flame in a vitiated coflow of Cabra et al. (2002).
# It ignites by itself, and was seen to do so near 10 diameters. Nothing here is tuned to that.
# A bare number is SI. Paths are relative to this file.
format_version: 1
kind: round-jet
description: Cabra's lifted hydrogen flame, which ignites by itself in a hot coflow

mechanism: syngas               # its hydrogen rates are those of Li et al.
pressure: 1 atm

jet:
  diameter: 4.57 mm
  velocity: 107 m/s             # the bulk velocity of developed pipe flow
  T: 305 K
  X: {H2: 0.2537, N2: 0.7427, O2: 0.0021, H2O: 0.0015}
coflow:                         # 210 mm wide, so the air beyond it does not reach the flame
  velocity: 3.5 m/s
  T: 1045 K                     # measured to 3%, and 10 K move the flame by diameters
  X: {O2: 0.1474, N2: 0.7534, H2O: 0.0989}

length: 183 mm                  # 40 diameters
