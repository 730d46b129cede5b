interval: [0, 1]
parameters:
  c: 1
equations: u'' = 2*u'^2/u
conditions: [u(0) = 1/c, u(1/2) = 1/(c + 1/2)]
exact: 1/(c + x)
