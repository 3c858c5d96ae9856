# A jet of air in still air, as measured by Hussein, Capp and George (1994).
# A bare number is SI. Paths are relative to this file.
format_version: 1
kind: round-jet
description: A round jet of air in still air, marked by a little heat

mechanism: propane-air          # three species and no reactions
pressure: 1 atm

jet:
  diameter: 25.4 mm
  velocity: 56.2 m/s
  shape: flat                   # from a contraction
  T: 295 K                      # one kelvin marks its gas, and gives Z
  X: {O2: 0.21, N2: 0.79}
coflow:
  velocity: 0
  T: 294 K
  X: {O2: 0.21, N2: 0.79}

length: 2.54 m                  # 100 diameters
