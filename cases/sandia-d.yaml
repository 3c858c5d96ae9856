# Sandia piloted methane/air jet flame D (Barlow and Frank 1998). It shows little local extinction.
# A bare number is SI. Paths are relative to this file.
format_version: 1
kind: round-jet
description: Sandia flame D, a piloted methane jet with little extinction

mechanism: methane-jet          # a subset of GRI-Mech 3.0; gri30.yaml is the whole, and gives NO
pressure: 0.993 atm

jet:
  diameter: 7.2 mm
  velocity: 49.6 m/s            # the bulk velocity of developed pipe flow
  T: 294 K
  X: {CH4: 0.25, O2: 0.1575, N2: 0.5925}
pilot:
  diameter: 18.2 mm             # the outer one
  velocity: 11.4 m/s
  T: 1880 K
  Y: {N2: 0.7342, O2: 0.054, H2O: 0.0942, CO2: 0.1098, CO: 4.07e-3, OH: 2.8e-3, O: 7.47e-4, H2: 1.29e-4, H: 2.48e-5}
coflow:
  velocity: 0.9 m/s
  T: 291 K
  X: {O2: 0.21, N2: 0.79}

length: 576 mm                  # 80 diameters
radiation: false
# reference: pmD.stat           # measurements from the TNF Workshop: a file, a folder, or a list of them

# mixing:
#   model: emst                 # by default emst-bursts; or kerm, iem, ..., or file.py:YourClass
#   c_phi: 3                    # by default that of the model
