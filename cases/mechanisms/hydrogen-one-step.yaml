description: |-
  The species of the one-step hydrogen scheme, which `box.kinetics: one-step` selects. Its rates are not
  of a form that this file can hold: tpdf works them out from the hydrogen mechanism.

phases:
- name: hydrogen-one-step
  thermo: ideal-gas
  elements: [O, H, N]
  species:
  - gri30.yaml/species: [H2, O2, H2O, N2]
  transport: mixture-averaged
  state: {T: 300, P: 1 atm}
