description: |-
  The CO/H2 mechanism of Hawkes, Sankaran, Sutherland and Chen 2007, Proc. Combust. Inst. 31, 1633:
  11 species and 21 reactions. Species data are those of GRI-Mech 3.0, except for OH. These rates go
  with its newer heat of formation; GRI's older value lowers the quenching dissipation rate by 9%.

units: {length: cm, time: s, quantity: mol, activation-energy: cal/mol}

phases:
- name: syngas
  thermo: ideal-gas
  elements: [O, H, C, N]
  species:
  - gri30.yaml/species: [H2, O2, O]
  - species: [OH]
  - gri30.yaml/species: [H2O, H, HO2, CO, CO2, HCO, N2]
  kinetics: gas
  transport: mixture-averaged
  state: {T: 300, P: 1 atm}

species:
- name: OH
  composition: {O: 1, H: 1}
  thermo:
    model: NASA7
    temperature-ranges: [200, 1000, 6000]
    data:
    - [4.12530561, -3.22544939e-3, 6.52764691e-6, -5.79853643e-9, 2.06237379e-12, 3346.30913, -0.69043296]
    - [2.86472886, 1.05650448e-3, -2.59082758e-7, 3.05218674e-11, -1.33195876e-15, 3683.62875, 5.70164073]
  transport: {model: gas, geometry: linear, well-depth: 80.0, diameter: 2.75}

reactions:
- equation: H + O2 <=> O + OH
  rate-constant: {A: 3.547e15, b: -0.406, Ea: 16599}
- equation: O + H2 <=> H + OH
  rate-constant: {A: 5.08e4, b: 2.67, Ea: 6290}
- equation: H2 + OH <=> H2O + H
  rate-constant: {A: 2.16e8, b: 1.51, Ea: 3430}
- equation: O + H2O <=> 2 OH
  rate-constant: {A: 2.97e6, b: 2.02, Ea: 13400}
- equation: H2 + M <=> 2 H + M
  type: three-body
  rate-constant: {A: 4.577e19, b: -1.4, Ea: 104380}
  efficiencies: {H2: 2.5, H2O: 12, CO: 1.9, CO2: 3.8}
- equation: 2 O + M <=> O2 + M
  type: three-body
  rate-constant: {A: 6.165e15, b: -0.5, Ea: 0}
  efficiencies: {H2: 2.5, H2O: 12, CO: 1.9, CO2: 3.8}
- equation: O + H + M <=> OH + M
  type: three-body
  rate-constant: {A: 4.714e18, b: -1, Ea: 0}
  efficiencies: {H2: 2.5, H2O: 12, CO: 1.9, CO2: 3.8}
- equation: H + OH + M <=> H2O + M
  type: three-body
  rate-constant: {A: 3.8e22, b: -2, Ea: 0}
  efficiencies: {H2: 2.5, H2O: 12, CO: 1.9, CO2: 3.8}
- equation: H + O2 (+M) <=> HO2 (+M)
  type: falloff
  high-P-rate-constant: {A: 1.475e12, b: 0.6, Ea: 0}
  low-P-rate-constant: {A: 6.366e20, b: -1.72, Ea: 524.8}
  Troe: {A: 0.8, T3: 1.0e-30, T1: 1.0e+30}  # a constant F_c of 0.8
  efficiencies: {H2: 2, H2O: 11, O2: 0.78, CO: 1.9, CO2: 3.8}
- equation: HO2 + H <=> H2 + O2
  rate-constant: {A: 1.66e13, b: 0, Ea: 823}
- equation: HO2 + H <=> 2 OH
  rate-constant: {A: 7.079e13, b: 0, Ea: 295}
- equation: HO2 + O <=> O2 + OH
  rate-constant: {A: 3.25e13, b: 0, Ea: 0}
- equation: HO2 + OH <=> H2O + O2
  rate-constant: {A: 2.89e13, b: 0, Ea: -497}
- equation: CO + O (+M) <=> CO2 (+M)
  type: falloff
  high-P-rate-constant: {A: 1.8e10, b: 0, Ea: 2384}
  low-P-rate-constant: {A: 1.55e24, b: -2.79, Ea: 4191}
  efficiencies: {H2: 2.5, H2O: 12, CO: 1.9, CO2: 3.8}
- equation: CO + O2 <=> CO2 + O
  rate-constant: {A: 2.53e12, b: 0, Ea: 47700}
- equation: CO + HO2 <=> CO2 + OH
  rate-constant: {A: 3.01e13, b: 0, Ea: 23000}
- equation: CO + OH <=> CO2 + H
  rate-constant: {A: 2.229e5, b: 1.89, Ea: -1158.7}
- equation: HCO + M <=> H + CO + M
  type: three-body
  rate-constant: {A: 4.7485e11, b: 0.659, Ea: 14874}
  efficiencies: {H2: 2.5, H2O: 6, CO: 1.9, CO2: 3.8}
- equation: HCO + O2 <=> CO + HO2
  rate-constant: {A: 7.58e12, b: 0, Ea: 410}
- equation: HCO + H <=> CO + H2
  rate-constant: {A: 7.23e13, b: 0, Ea: 0}
- equation: HCO + O <=> CO2 + H
  rate-constant: {A: 3.0e13, b: 0, Ea: 0}
