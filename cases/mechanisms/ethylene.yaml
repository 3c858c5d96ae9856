description: |-
  The 159 reactions of GRI-Mech 3.0 among 27 species. It is a stand-in for the reduced ethylene
  mechanism of Krisman et al. 2014, which is not available as reactions.

phases:
- name: ethylene
  thermo: ideal-gas
  elements: [O, H, C, N]
  species:
  - gri30.yaml/species: [H2, H, O, O2, OH, H2O, HO2, H2O2, CH, CH2, CH2(S), CH3, CH4, CO, CO2, HCO, CH2O,
      CH3O, C2H2, C2H3, C2H4, C2H5, C2H6, HCCO, CH2CO, CH2CHO, N2]
  kinetics: gas
  reactions:
  - gri30.yaml/reactions: declared-species
  skip-undeclared-third-bodies: true
  transport: mixture-averaged
  state: {T: 300, P: 1 atm}
