description: |-
  The 80 reactions of GRI-Mech 3.0 among 17 species, for lean premixed methane flames.

phases:
- name: methane
  thermo: ideal-gas
  elements: [O, H, C, N]
  species:
  - gri30.yaml/species: [H2, H, O, O2, OH, H2O, HO2, CH2, CH2(S), CH3, CH4, CO, CO2, HCO, CH2O, CH2OH, N2]
  kinetics: gas
  reactions:
  - gri30.yaml/reactions: declared-species
  skip-undeclared-third-bodies: true
  transport: mixture-averaged
  state: {T: 300, P: 1 atm}
