description: |-
  The ethylene chemistry of Krisman et al. 2014: the 167 reactions among 29 species from which Lignell, Chen,
  Smith, Lu and Law (2007, Combust. Flame 151, 2; the citation is recalled) made their reduced mechanism.
  That holds ten of the species in steady state, and this holds none. The rate constants and the data of C3H6
  are those of the detailed mechanism in BYUignite/ignis. The other species are those of GRI-Mech 3.0.

units: {length: cm, time: s, quantity: mol, activation-energy: cal/mol}

phases:
- name: ethylene-lignell
  thermo: ideal-gas
  elements: [O, H, C, N]
  species:
  - gri30.yaml/species: [H2, H, O, O2, OH, H2O, HO2, H2O2, C, CH, CH2, CH2(S), CH3, CH4, CO, CO2, HCO, CH2O,
      CH3O, C2H2, C2H3, C2H4, C2H5, C2H6, HCCO, CH2CO, CH2CHO]
  - species: [C3H6]
  - gri30.yaml/species: [N2]
  kinetics: gas
  transport: mixture-averaged
  state: {T: 300, P: 1 atm}

species:
- name: C3H6
  composition: {C: 3, H: 6}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [1.493307, 2.092518e-2, 4.486794e-6, -1.668912e-8, 7.158146e-12, 1074.826, 16.14534]
    - [6.732257, 1.490834e-2, -4.949899e-6, 7.212022e-10, -3.766204e-14, -923.5703, -13.31335]
  transport: {model: gas, geometry: nonlinear, well-depth: 266.8, diameter: 4.982, rotational-relaxation: 1}

# Grouped by the largest reactant. Most third bodies have the same efficiencies, which are named `usual`.
reactions:
# Hydrogen and oxygen
- equation: 2 H + M <=> H2 + M
  type: three-body
  rate-constant: {A: 1.0e18, b: -1, Ea: 0}
  efficiencies: {H2: 0, H2O: 0, CH4: 2, CO2: 0, C2H4: 3, C2H6: 3, C3H6: 4}
- equation: 2 H + H2 <=> H2 + H2
  rate-constant: {A: 9.0e16, b: -0.6, Ea: 0}
- equation: 2 H + H2O <=> H2 + H2O
  rate-constant: {A: 6.0e19, b: -1.25, Ea: 0}
- equation: 2 H + CO2 <=> H2 + CO2
  rate-constant: {A: 5.5e20, b: -2, Ea: 0}
- equation: H + H2O2 <=> H2 + HO2
  rate-constant: {A: 1.21e7, b: 2, Ea: 5200}
- equation: H + H2O2 <=> H2O + OH
  rate-constant: {A: 1.0e13, b: 0, Ea: 3600}
- equation: H + HO2 <=> H2O + O
  rate-constant: {A: 3.97e12, b: 0, Ea: 671}
- equation: H + HO2 <=> H2 + O2
  rate-constant: {A: 7.75e13, b: 0, Ea: 1068}
- equation: H + HO2 <=> 2 OH
  rate-constant: {A: 4.2e13, b: 0, Ea: 635}
- equation: H + O + M <=> OH + M
  type: three-body
  rate-constant: {A: 5.0e17, b: -1, Ea: 0}
  efficiencies: &usual {H2: 2, H2O: 6, CH4: 2, CO: 1.5, CO2: 2, C2H4: 3, C2H6: 3, C3H6: 4}
- equation: H + O2 + M <=> HO2 + M
  type: three-body
  rate-constant: {A: 2.8e18, b: -0.86, Ea: 0}
  efficiencies: {O2: 0, H2O: 0, N2: 0, CO: 0.75, CO2: 1.5, C2H4: 3, C2H6: 1.5, C3H6: 4}
- equation: H + O2 + O2 <=> HO2 + O2
  rate-constant: {A: 2.08e19, b: -1.24, Ea: 0}
- equation: H + O2 + H2O <=> HO2 + H2O
  rate-constant: {A: 1.126e19, b: -0.76, Ea: 0}
- equation: H + O2 + N2 <=> HO2 + N2
  rate-constant: {A: 2.6e19, b: -1.24, Ea: 0}
- equation: H + O2 <=> O + OH
  rate-constant: {A: 2.65e16, b: -0.6707, Ea: 17041}
- equation: H + OH + M <=> H2O + M
  type: three-body
  rate-constant: {A: 2.2e22, b: -2, Ea: 0}
  efficiencies: {H2: 0.73, H2O: 3.65, CH4: 2, C2H4: 3, C2H6: 3, C3H6: 4}
- equation: H2 + O <=> H + OH
  rate-constant: {A: 38700, b: 2.7, Ea: 6260}
- equation: H2 + OH <=> H + H2O
  rate-constant: {A: 2.16e8, b: 1.51, Ea: 3430}
- equation: H2O2 + O <=> HO2 + OH
  rate-constant: {A: 9.63e6, b: 2, Ea: 4000}
- equation: H2O2 + OH <=> H2O + HO2
  rate-constant: {A: 2.0e12, b: 0, Ea: 427}
  duplicate: true
- equation: H2O2 + OH <=> H2O + HO2
  rate-constant: {A: 1.7e18, b: 0, Ea: 29410}
  duplicate: true
- equation: 2 HO2 <=> H2O2 + O2
  rate-constant: {A: 1.3e11, b: 0, Ea: -1630}
  duplicate: true
- equation: 2 HO2 <=> H2O2 + O2
  rate-constant: {A: 4.2e14, b: 0, Ea: 12000}
  duplicate: true
- equation: HO2 + O <=> O2 + OH
  rate-constant: {A: 2.0e13, b: 0, Ea: 0}
- equation: HO2 + OH <=> H2O + O2
  rate-constant: {A: 1.45e13, b: 0, Ea: -500}
  duplicate: true
- equation: HO2 + OH <=> H2O + O2
  rate-constant: {A: 5.0e15, b: 0, Ea: 17330}
  duplicate: true
- equation: 2 O + M <=> O2 + M
  type: three-body
  rate-constant: {A: 1.2e17, b: -1, Ea: 0}
  efficiencies: {H2: 2.4, H2O: 15.4, CH4: 2, CO: 1.75, CO2: 3.6, C2H4: 3, C2H6: 3, C3H6: 4}
- equation: 2 OH (+M) <=> H2O2 (+M)
  type: falloff
  high-P-rate-constant: {A: 7.4e13, b: -0.37, Ea: 0}
  low-P-rate-constant: {A: 2.3e18, b: -0.9, Ea: -1700}
  Troe: {A: 0.7346, T3: 94, T1: 1756, T2: 5182}
  efficiencies: *usual
- equation: 2 OH <=> H2O + O
  rate-constant: {A: 35700, b: 2.4, Ea: -2110}

# CO and HCO
- equation: CO + H2 (+M) <=> CH2O (+M)
  type: falloff
  high-P-rate-constant: {A: 4.3e7, b: 1.5, Ea: 79600}
  low-P-rate-constant: {A: 5.07e27, b: -3.42, Ea: 84350}
  Troe: {A: 0.932, T3: 197, T1: 1540, T2: 10300}
  efficiencies: *usual
- equation: CO + HO2 <=> CO2 + OH
  rate-constant: {A: 1.5e14, b: 0, Ea: 23600}
- equation: CO + O (+M) <=> CO2 (+M)
  type: falloff
  high-P-rate-constant: {A: 1.8e10, b: 0, Ea: 2385}
  low-P-rate-constant: {A: 6.02e14, b: 0, Ea: 3000}
  efficiencies: {H2: 2, O2: 6, H2O: 6, CH4: 2, CO: 1.5, CO2: 3.5, C2H4: 3, C2H6: 3, C3H6: 4}
- equation: CO + O2 <=> CO2 + O
  rate-constant: {A: 2.5e12, b: 0, Ea: 47800}
- equation: CO + OH <=> CO2 + H
  rate-constant: {A: 4.76e7, b: 1.228, Ea: 70}
- equation: H + HCO (+M) <=> CH2O (+M)
  type: falloff
  high-P-rate-constant: {A: 1.09e12, b: 0.48, Ea: -260}
  low-P-rate-constant: {A: 2.47e24, b: -2.57, Ea: 425}
  Troe: {A: 0.7824, T3: 271, T1: 2755, T2: 6570}
  efficiencies: *usual
- equation: H + HCO <=> CO + H2
  rate-constant: {A: 7.34e13, b: 0, Ea: 0}
- equation: HCO + H2O <=> CO + H + H2O
  rate-constant: {A: 1.5e18, b: -1, Ea: 17000}
- equation: HCO + M <=> CO + H + M
  type: three-body
  rate-constant: {A: 1.87e17, b: -1, Ea: 17000}
  efficiencies: {H2: 2, H2O: 0, CH4: 2, CO: 1.5, CO2: 2, C2H6: 3}
- equation: HCO + O <=> CO + OH
  rate-constant: {A: 3.0e13, b: 0, Ea: 0}
- equation: HCO + O <=> CO2 + H
  rate-constant: {A: 3.0e13, b: 0, Ea: 0}
- equation: HCO + O2 <=> CO + HO2
  rate-constant: {A: 1.345e13, b: 0, Ea: 400}
- equation: HCO + OH <=> CO + H2O
  rate-constant: {A: 5.0e13, b: 0, Ea: 0}

# CH2O and CH3O
- equation: CH2O + H (+M) <=> CH3O (+M)
  type: falloff
  high-P-rate-constant: {A: 5.4e11, b: 0.454, Ea: 2600}
  low-P-rate-constant: {A: 2.2e30, b: -4.8, Ea: 5560}
  Troe: {A: 0.758, T3: 94, T1: 1555, T2: 4200}
  efficiencies: {H2: 2, H2O: 6, CH4: 2, CO: 1.5, CO2: 2, C2H4: 3, C3H6: 4}
- equation: CH2O + H <=> H2 + HCO
  rate-constant: {A: 5.74e7, b: 1.9, Ea: 2742}
- equation: CH2O + HO2 <=> H2O2 + HCO
  rate-constant: {A: 5.6e6, b: 2, Ea: 12000}
- equation: CH2O + O <=> HCO + OH
  rate-constant: {A: 3.9e13, b: 0, Ea: 3540}
- equation: CH2O + O2 <=> HCO + HO2
  rate-constant: {A: 1.0e14, b: 0, Ea: 40000}
- equation: CH2O + OH <=> H2O + HCO
  rate-constant: {A: 3.43e9, b: 1.18, Ea: -447}
- equation: CH3O + H <=> CH2O + H2
  rate-constant: {A: 2.0e13, b: 0, Ea: 0}
- equation: CH3O + H <=> CH3 + OH
  rate-constant: {A: 1.5e12, b: 0.5, Ea: -110}
- equation: CH3O + H <=> CH2(S) + H2O
  rate-constant: {A: 2.62e14, b: -0.23, Ea: 1070}
- equation: CH3O + O <=> CH2O + OH
  rate-constant: {A: 1.0e13, b: 0, Ea: 0}
- equation: CH3O + O2 <=> CH2O + HO2
  rate-constant: {A: 4.28e-13, b: 7.6, Ea: -3530}
- equation: CH3O + OH <=> CH2O + H2O
  rate-constant: {A: 5.0e12, b: 0, Ea: 0}

# CH3 and CH4
- equation: CH2O + CH3 <=> CH4 + HCO
  rate-constant: {A: 3320, b: 2.81, Ea: 5860}
- equation: 2 CH3 (+M) <=> C2H6 (+M)
  type: falloff
  high-P-rate-constant: {A: 6.77e16, b: -1.18, Ea: 654}
  low-P-rate-constant: {A: 3.4e41, b: -7.03, Ea: 2762}
  Troe: {A: 0.619, T3: 73.2, T1: 1180, T2: 9999}
  efficiencies: *usual
- equation: 2 CH3 <=> C2H5 + H
  rate-constant: {A: 6.84e12, b: 0.1, Ea: 10600}
- equation: CH3 + H (+M) <=> CH4 (+M)
  type: falloff
  high-P-rate-constant: {A: 1.39e16, b: -0.534, Ea: 536}
  low-P-rate-constant: {A: 2.62e33, b: -4.76, Ea: 2440}
  Troe: {A: 0.783, T3: 74, T1: 2941, T2: 6964}
  efficiencies: {H2: 2, H2O: 6, CH4: 3, CO: 1.5, CO2: 2, C2H4: 3, C2H6: 3, C3H6: 4}
- equation: CH3 + H2O2 <=> CH4 + HO2
  rate-constant: {A: 24500, b: 2.47, Ea: 5180}
- equation: CH3 + HCO <=> CH4 + CO
  rate-constant: {A: 2.648e13, b: 0, Ea: 0}
- equation: CH3 + HO2 <=> CH4 + O2
  rate-constant: {A: 1.0e12, b: 0, Ea: 0}
- equation: CH3 + HO2 <=> CH3O + OH
  rate-constant: {A: 2.87e13, b: 0, Ea: 0}
- equation: CH3 + O <=> CH2O + H
  rate-constant: {A: 5.06e13, b: 0, Ea: 0}
- equation: CH3 + O => CO + H + H2
  rate-constant: {A: 3.37e13, b: 0, Ea: 0}
- equation: CH3 + O2 <=> CH3O + O
  rate-constant: {A: 3.56e13, b: 0, Ea: 30480}
- equation: CH3 + O2 <=> CH2O + OH
  rate-constant: {A: 2.31e12, b: 0, Ea: 20315}
- equation: CH3 + OH <=> CH2 + H2O
  rate-constant: {A: 5.6e7, b: 1.6, Ea: 5420}
- equation: CH3 + OH <=> CH2(S) + H2O
  rate-constant: {A: 6.44e17, b: -1.34, Ea: 1417}
- equation: CH3 + OH => CH2O + H2
  rate-constant: {A: 8.0e9, b: 0.5, Ea: -1755}
- equation: CH4 + H <=> CH3 + H2
  rate-constant: {A: 6.6e8, b: 1.62, Ea: 10840}
- equation: CH4 + O <=> CH3 + OH
  rate-constant: {A: 1.02e9, b: 1.5, Ea: 8600}
- equation: CH4 + OH <=> CH3 + H2O
  rate-constant: {A: 1.0e8, b: 1.6, Ea: 3120}

# C, CH and the two states of CH2
- equation: C + CH3 <=> C2H2 + H
  rate-constant: {A: 5.0e13, b: 0, Ea: 0}
- equation: C + O2 <=> CO + O
  rate-constant: {A: 5.8e13, b: 0, Ea: 576}
- equation: C + OH <=> CO + H
  rate-constant: {A: 5.0e13, b: 0, Ea: 0}
- equation: CH + CH2 <=> C2H2 + H
  rate-constant: {A: 4.0e13, b: 0, Ea: 0}
- equation: CH + CH2O <=> CH2CO + H
  rate-constant: {A: 9.46e13, b: 0, Ea: -515}
- equation: CH + CH3 <=> C2H3 + H
  rate-constant: {A: 3.0e13, b: 0, Ea: 0}
- equation: CH + CH4 <=> C2H4 + H
  rate-constant: {A: 6.0e13, b: 0, Ea: 0}
- equation: CH + CO (+M) <=> HCCO (+M)
  type: falloff
  high-P-rate-constant: {A: 5.0e13, b: 0, Ea: 0}
  low-P-rate-constant: {A: 2.69e28, b: -3.74, Ea: 1936}
  Troe: {A: 0.5757, T3: 237, T1: 1652, T2: 5069}
  efficiencies: *usual
- equation: CH + CO2 <=> CO + HCO
  rate-constant: {A: 1.9e14, b: 0, Ea: 15792}
- equation: CH + H <=> C + H2
  rate-constant: {A: 1.65e14, b: 0, Ea: 0}
- equation: CH + H2 <=> CH2 + H
  rate-constant: {A: 1.08e14, b: 0, Ea: 3110}
- equation: CH + H2 (+M) <=> CH3 (+M)
  type: falloff
  high-P-rate-constant: {A: 1.97e12, b: 0.43, Ea: -370}
  low-P-rate-constant: {A: 4.82e25, b: -2.8, Ea: 590}
  Troe: {A: 0.578, T3: 122, T1: 2535, T2: 9365}
  efficiencies: *usual
- equation: CH + H2O <=> CH2O + H
  rate-constant: {A: 5.71e12, b: 0, Ea: -755}
- equation: CH + O <=> CO + H
  rate-constant: {A: 5.7e13, b: 0, Ea: 0}
- equation: CH + O2 <=> HCO + O
  rate-constant: {A: 6.71e13, b: 0, Ea: 0}
- equation: CH + OH <=> H + HCO
  rate-constant: {A: 3.0e13, b: 0, Ea: 0}
- equation: 2 CH2 <=> C2H2 + H2
  rate-constant: {A: 1.6e15, b: 0, Ea: 11944}
- equation: 2 CH2 => C2H2 + 2 H
  rate-constant: {A: 2.0e14, b: 0, Ea: 10989}
- equation: CH2 + CH3 <=> C2H4 + H
  rate-constant: {A: 4.0e13, b: 0, Ea: 0}
- equation: CH2 + CH4 <=> 2 CH3
  rate-constant: {A: 2.46e6, b: 2, Ea: 8270}
- equation: CH2 + CO (+M) <=> CH2CO (+M)
  type: falloff
  high-P-rate-constant: {A: 8.1e11, b: 0.5, Ea: 4510}
  low-P-rate-constant: {A: 2.69e33, b: -5.11, Ea: 7095}
  Troe: {A: 0.5907, T3: 275, T1: 1226, T2: 5185}
  efficiencies: *usual
- equation: CH2 + H (+M) <=> CH3 (+M)
  type: falloff
  high-P-rate-constant: {A: 6.0e14, b: 0, Ea: 0}
  low-P-rate-constant: {A: 1.04e26, b: -2.76, Ea: 1600}
  Troe: {A: 0.562, T3: 91, T1: 5836, T2: 8552}
  efficiencies: *usual
- equation: CH2 + H2 <=> CH3 + H
  rate-constant: {A: 5.0e5, b: 2, Ea: 7230}
- equation: CH2 + HO2 <=> CH2O + OH
  rate-constant: {A: 2.0e13, b: 0, Ea: 0}
- equation: CH2 + O <=> H + HCO
  rate-constant: {A: 8.0e13, b: 0, Ea: 0}
- equation: CH2 + O2 => CO + H + OH
  rate-constant: {A: 5.0e12, b: 0, Ea: 1500}
- equation: CH2 + O2 => CO2 + 2 H
  rate-constant: {A: 5.8e12, b: 0, Ea: 1500}
- equation: CH2 + O2 <=> CH2O + O
  rate-constant: {A: 2.4e12, b: 0, Ea: 1500}
- equation: CH2 + OH <=> CH2O + H
  rate-constant: {A: 2.0e13, b: 0, Ea: 0}
- equation: CH2 + OH <=> CH + H2O
  rate-constant: {A: 1.13e7, b: 2, Ea: 3000}
- equation: CH2(S) + CH3 <=> C2H4 + H
  rate-constant: {A: 1.2e13, b: 0, Ea: -570}
- equation: CH2(S) + CH4 <=> 2 CH3
  rate-constant: {A: 1.6e13, b: 0, Ea: -570}
- equation: CH2(S) + CO <=> CH2 + CO
  rate-constant: {A: 9.0e12, b: 0, Ea: 0}
- equation: CH2(S) + CO2 <=> CH2 + CO2
  rate-constant: {A: 7.0e12, b: 0, Ea: 0}
- equation: CH2(S) + CO2 <=> CH2O + CO
  rate-constant: {A: 1.4e13, b: 0, Ea: 0}
- equation: CH2(S) + H <=> CH + H2
  rate-constant: {A: 3.0e13, b: 0, Ea: 0}
- equation: CH2(S) + H2 <=> CH3 + H
  rate-constant: {A: 7.0e13, b: 0, Ea: 0}
- equation: CH2(S) + H2O <=> CH2 + H2O
  rate-constant: {A: 3.0e13, b: 0, Ea: 0}
- equation: CH2(S) + H2O => CH2O + H2
  rate-constant: {A: 6.82e10, b: 0.25, Ea: -935}
- equation: CH2(S) + N2 <=> CH2 + N2
  rate-constant: {A: 1.5e13, b: 0, Ea: 600}
- equation: CH2(S) + O <=> CO + H2
  rate-constant: {A: 1.5e13, b: 0, Ea: 0}
- equation: CH2(S) + O <=> H + HCO
  rate-constant: {A: 1.5e13, b: 0, Ea: 0}
- equation: CH2(S) + O2 <=> CO + H + OH
  rate-constant: {A: 2.8e13, b: 0, Ea: 0}
- equation: CH2(S) + O2 <=> CO + H2O
  rate-constant: {A: 1.2e13, b: 0, Ea: 0}
- equation: CH2(S) + OH <=> CH2O + H
  rate-constant: {A: 3.0e13, b: 0, Ea: 0}

# HCCO, CH2CO and CH2CHO
- equation: CH + HCCO <=> C2H2 + CO
  rate-constant: {A: 5.0e13, b: 0, Ea: 0}
- equation: CH2 + HCCO <=> C2H3 + CO
  rate-constant: {A: 3.0e13, b: 0, Ea: 0}
- equation: CH2CHO + H <=> CH3 + HCO
  rate-constant: {A: 2.2e13, b: 0, Ea: 0}
- equation: CH2CHO + H <=> CH2CO + H2
  rate-constant: {A: 1.1e13, b: 0, Ea: 0}
- equation: CH2CHO + O => CH2 + CO2 + H
  rate-constant: {A: 1.5e14, b: 0, Ea: 0}
- equation: CH2CHO + O2 => CH2O + CO + OH
  rate-constant: {A: 1.81e10, b: 0, Ea: 0}
- equation: CH2CHO + O2 => 2 HCO + OH
  rate-constant: {A: 2.35e10, b: 0, Ea: 0}
- equation: CH2CHO + OH <=> CH2CO + H2O
  rate-constant: {A: 1.2e13, b: 0, Ea: 0}
- equation: CH2CO + H <=> H2 + HCCO
  rate-constant: {A: 5.0e13, b: 0, Ea: 8000}
- equation: CH2CO + H <=> CH3 + CO
  rate-constant: {A: 1.13e13, b: 0, Ea: 3428}
- equation: CH2CO + H (+M) <=> CH2CHO (+M)
  type: falloff
  high-P-rate-constant: {A: 4.865e11, b: 0.422, Ea: -1755}
  low-P-rate-constant: {A: 1.012e42, b: -7.63, Ea: 3854}
  Troe: {A: 0.465, T3: 201, T1: 1773, T2: 5333}
  efficiencies: *usual
- equation: CH2CO + O <=> HCCO + OH
  rate-constant: {A: 1.0e13, b: 0, Ea: 8000}
- equation: CH2CO + O <=> CH2 + CO2
  rate-constant: {A: 1.75e12, b: 0, Ea: 1350}
- equation: CH2CO + OH <=> H2O + HCCO
  rate-constant: {A: 7.5e12, b: 0, Ea: 2000}
- equation: H + HCCO <=> CH2(S) + CO
  rate-constant: {A: 1.0e14, b: 0, Ea: 0}
- equation: 2 HCCO <=> C2H2 + 2 CO
  rate-constant: {A: 1.0e13, b: 0, Ea: 0}
- equation: HCCO + O <=> 2 CO + H
  rate-constant: {A: 1.0e14, b: 0, Ea: 0}
- equation: HCCO + O2 <=> 2 CO + OH
  rate-constant: {A: 3.2e12, b: 0, Ea: 854}

# C2H2 and C2H3
- equation: C2H2 + H (+M) <=> C2H3 (+M)
  type: falloff
  high-P-rate-constant: {A: 5.6e12, b: 0, Ea: 2400}
  low-P-rate-constant: {A: 3.8e40, b: -7.27, Ea: 7220}
  Troe: {A: 0.7507, T3: 98.5, T1: 1302, T2: 4167}
  efficiencies: *usual
- equation: C2H2 + O <=> H + HCCO
  rate-constant: {A: 1.35e7, b: 2, Ea: 1900}
- equation: C2H2 + O <=> CH2 + CO
  rate-constant: {A: 6.94e6, b: 2, Ea: 1900}
- equation: C2H2 + OH <=> CH2CO + H
  rate-constant: {A: 2.18e-4, b: 4.5, Ea: -1000}
- equation: C2H2 + OH <=> CH3 + CO
  rate-constant: {A: 4.83e-4, b: 4, Ea: -2000}
- equation: C2H3 + CH3 (+M) <=> C3H6 (+M)
  type: falloff
  high-P-rate-constant: {A: 2.5e13, b: 0, Ea: 0}
  low-P-rate-constant: {A: 4.27e58, b: -11.94, Ea: 9769.8}
  Troe: {A: 0.175, T3: 1340.6, T1: 60000, T2: 10139.8}
  efficiencies: *usual
- equation: C2H3 + H (+M) <=> C2H4 (+M)
  type: falloff
  high-P-rate-constant: {A: 6.08e12, b: 0.27, Ea: 280}
  low-P-rate-constant: {A: 1.4e30, b: -3.86, Ea: 3320}
  Troe: {A: 0.782, T3: 207.5, T1: 2663, T2: 6095}
  efficiencies: *usual
- equation: C2H3 + H <=> C2H2 + H2
  rate-constant: {A: 3.03e13, b: 0, Ea: 0}
- equation: C2H3 + O <=> CH2CO + H
  rate-constant: {A: 3.0e13, b: 0, Ea: 0}
- equation: C2H3 + O2 <=> CH2O + HCO
  rate-constant: {A: 4.58e16, b: -1.39, Ea: 1015}
- equation: C2H3 + O2 <=> CH2CHO + O
  rate-constant: {A: 1.212e11, b: 0.29, Ea: 11}
- equation: C2H3 + O2 <=> C2H2 + HO2
  rate-constant: {A: 1.337e6, b: 1.61, Ea: -384}
- equation: C2H3 + OH <=> C2H2 + H2O
  rate-constant: {A: 5.0e12, b: 0, Ea: 0}

# C2H4, C2H5 and C2H6
- equation: C2H4 (+M) <=> C2H2 + H2 (+M)
  type: falloff
  high-P-rate-constant: {A: 8.0e12, b: 0.44, Ea: 86770}
  low-P-rate-constant: {A: 1.58e51, b: -9.3, Ea: 97800}
  Troe: {A: 0.7345, T3: 180, T1: 1035, T2: 5417}
  efficiencies: *usual
- equation: C2H4 + CH3 <=> C2H3 + CH4
  rate-constant: {A: 2.27e5, b: 2, Ea: 9200}
- equation: C2H4 + H (+M) <=> C2H5 (+M)
  type: falloff
  high-P-rate-constant: {A: 7.83e11, b: 0.454, Ea: 1820}
  low-P-rate-constant: {A: 6.0e41, b: -7.62, Ea: 6970}
  Troe: {A: 0.9753, T3: 210, T1: 984, T2: 4374}
  efficiencies: *usual
- equation: C2H4 + H <=> C2H3 + H2
  rate-constant: {A: 1.325e6, b: 2.53, Ea: 12240}
- equation: C2H4 + O <=> CH3 + HCO
  rate-constant: {A: 2.5e7, b: 1.83, Ea: 220}
- equation: C2H4 + O <=> CH2CHO + H
  rate-constant: {A: 3.35e6, b: 1.83, Ea: 220}
- equation: C2H4 + OH <=> C2H3 + H2O
  rate-constant: {A: 1.8e6, b: 2, Ea: 2500}
- equation: C2H5 + H (+M) <=> C2H6 (+M)
  type: falloff
  high-P-rate-constant: {A: 5.21e17, b: -0.99, Ea: 1580}
  low-P-rate-constant: {A: 1.99e41, b: -7.08, Ea: 6685}
  Troe: {A: 0.8422, T3: 125, T1: 2219, T2: 6882}
  efficiencies: *usual
- equation: C2H5 + H <=> C2H4 + H2
  rate-constant: {A: 2.0e12, b: 0, Ea: 0}
- equation: C2H5 + O <=> CH2O + CH3
  rate-constant: {A: 2.24e13, b: 0, Ea: 0}
- equation: C2H5 + O2 <=> C2H4 + HO2
  rate-constant: {A: 8.4e11, b: 0, Ea: 3875}
- equation: C2H6 + CH2(S) <=> C2H5 + CH3
  rate-constant: {A: 4.0e13, b: 0, Ea: -550}
- equation: C2H6 + CH3 <=> C2H5 + CH4
  rate-constant: {A: 6.14e6, b: 1.74, Ea: 10450}
- equation: C2H6 + H <=> C2H5 + H2
  rate-constant: {A: 1.15e8, b: 1.9, Ea: 7530}
- equation: C2H6 + O <=> C2H5 + OH
  rate-constant: {A: 8.98e7, b: 1.92, Ea: 5690}
- equation: C2H6 + OH <=> C2H5 + H2O
  rate-constant: {A: 3.54e6, b: 2.12, Ea: 870}

# C3H6
- equation: C3H6 + H <=> C2H4 + CH3
  rate-constant: {A: 2.576e22, b: -2.39, Ea: 11180}
- equation: C3H6 + O <=> CH2CO + CH3 + H
  rate-constant: {A: 1.2e8, b: 1.65, Ea: 327}
- equation: C3H6 + O <=> C2H5 + HCO
  rate-constant: {A: 3.5e7, b: 1.65, Ea: -972}
