# Four steps after Jones and Lindstedt (1988), with a reverse step of negative order in hydrogen.
units: {length: cm, quantity: mol, activation-energy: cal/mol}
phases:
- name: gas
  thermo: ideal-gas
  kinetics: gas
  transport: mixture-averaged
  species: [{gri30.yaml/species: [CH4, O2, CO, CO2, H2O, H2, N2]}]
reactions:
- equation: CH4 + 0.5 O2 => CO + 2 H2
  rate-constant: {A: 7.82e+13, b: 0, Ea: 30000}
  orders: {CH4: 0.5, O2: 1.25}
- equation: CH4 + H2O => CO + 3 H2
  rate-constant: {A: 3.0e+11, b: 0, Ea: 30000}
- equation: H2 + 0.5 O2 => H2O
  rate-constant: {A: 1.21e+18, b: -1, Ea: 40000}
  orders: {H2: 0.25, O2: 1.5}
- equation: H2O => H2 + 0.5 O2
  rate-constant: {A: 7.06e+17, b: -0.877, Ea: 97900}
  orders: {H2: -0.75, O2: 1, H2O: 1}
  negative-orders: true
  nonreactant-orders: true
- equation: CO + H2O <=> CO2 + H2
  rate-constant: {A: 2.75e+12, b: 0, Ea: 20000}
