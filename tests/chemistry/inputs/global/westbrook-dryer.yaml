# One step with a negative order in the fuel, after Westbrook and Dryer (1981).
units: {length: cm, quantity: mol, activation-energy: cal/mol}
phases:
- name: gas
  thermo: ideal-gas
  kinetics: gas
  transport: mixture-averaged
  species: [{gri30.yaml/species: [CH4, O2, CO2, H2O, N2]}]
reactions:
- equation: CH4 + 2 O2 => CO2 + 2 H2O
  rate-constant: {A: 1.3e+08, b: 0, Ea: 48400}
  orders: {CH4: -0.3, O2: 1.3}
  negative-orders: true
