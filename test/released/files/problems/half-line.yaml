interval: [0, inf]
parameters:
  a: 2
equations: u'' = a^2*u
conditions: u(0) = 1, u(inf) = 0
exact: exp(-a*x)
