# A piloted methane jet that is rich on its axis and near stoichiometric at its wall, in the manner of
# Sydney's inhomogeneous burner. The figures and the profile are an illustration, and no measurement.
kind: round-jet
mechanism: methane-jet

jet: {diameter: 7.5 mm, velocity: 57 m/s, T: 294 K, X: {CH4: 1}}      # Z = 1 is pure methane
pilot: {diameter: 18 mm, velocity: 26 m/s, T: 294 K, X: {CH4: 0.095, O2: 0.19, N2: 0.715}, burnt: true}
coflow: {velocity: 15 m/s, T: 294 K, X: {O2: 0.21, N2: 0.79}}
flow:
  profiles: inhomogeneous.csv

length: 225 mm
