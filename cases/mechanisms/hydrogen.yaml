description: |-
  The H2/air mechanism in Table 1 of Ren and Pope 2004: 9 species and 19 reactions. The paper omits the
  third-body efficiencies. Those here are recalled from Maas and Warnatz and were not checked against
  that source. Species data are those of GRI-Mech 3.0.

units: {length: cm, time: s, quantity: mol, activation-energy: kJ/mol}

phases:
- name: hydrogen
  thermo: ideal-gas
  elements: [O, H, N]
  species:
  - gri30.yaml/species: [H2, H, O, O2, OH, H2O, HO2, H2O2, N2]
  kinetics: gas
  transport: mixture-averaged
  state: {T: 300, P: 1 atm}

reactions:
- equation: O2 + H <=> OH + O
  rate-constant: {A: 2.00e14, b: 0, Ea: 70.3}
- equation: H2 + O <=> OH + H
  rate-constant: {A: 5.06e4, b: 2.7, Ea: 26.3}
- equation: H2 + OH <=> H2O + H
  rate-constant: {A: 1.00e8, b: 1.6, Ea: 13.8}
- equation: 2 OH <=> H2O + O
  rate-constant: {A: 1.50e9, b: 1.1, Ea: 0.4}
- equation: 2 H + M <=> H2 + M
  type: three-body
  rate-constant: {A: 1.80e18, b: -1, Ea: 0}
  efficiencies: {H2O: 6.5, O2: 0.35, N2: 0.5}
- equation: H + OH + M <=> H2O + M
  type: three-body
  rate-constant: {A: 2.20e22, b: -2, Ea: 0}
  efficiencies: {H2O: 6.5, O2: 0.35, N2: 0.5}
- equation: 2 O + M <=> O2 + M
  type: three-body
  rate-constant: {A: 2.90e17, b: -1, Ea: 0}
  efficiencies: {H2O: 6.5, O2: 0.35, N2: 0.5}
- equation: H + O2 + M <=> HO2 + M
  type: three-body
  rate-constant: {A: 2.30e18, b: -0.8, Ea: 0}
  efficiencies: {H2O: 6.5, O2: 0.35, N2: 0.5}
- equation: HO2 + H <=> 2 OH
  rate-constant: {A: 1.50e14, b: 0, Ea: 4.2}
- equation: HO2 + H <=> H2 + O2
  rate-constant: {A: 2.50e13, b: 0, Ea: 2.9}
- equation: HO2 + H <=> H2O + O
  rate-constant: {A: 3.00e13, b: 0, Ea: 7.2}
- equation: HO2 + O <=> OH + O2
  rate-constant: {A: 1.80e13, b: 0, Ea: -1.7}
- equation: HO2 + OH <=> H2O + O2
  rate-constant: {A: 6.00e13, b: 0, Ea: 0}
- equation: 2 HO2 <=> H2O2 + O2
  rate-constant: {A: 2.50e11, b: 0, Ea: -5.2}
- equation: 2 OH + M <=> H2O2 + M
  type: three-body
  rate-constant: {A: 3.25e22, b: -2, Ea: 0}
  efficiencies: {H2O: 6.5, O2: 0.35, N2: 0.5}
- equation: H2O2 + H <=> H2 + HO2
  rate-constant: {A: 1.70e12, b: 0, Ea: 15.7}
- equation: H2O2 + H <=> H2O + OH
  rate-constant: {A: 1.00e13, b: 0, Ea: 15.0}
- equation: H2O2 + O <=> OH + HO2
  rate-constant: {A: 2.80e13, b: 0, Ea: 26.8}
- equation: H2O2 + OH <=> H2O + HO2
  rate-constant: {A: 5.40e12, b: 0, Ea: 4.2}
