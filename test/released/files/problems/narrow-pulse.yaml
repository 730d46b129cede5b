interval: [0, 1]
parameters:
  w: 1e-4
equations: u' = exp(-((x - 0.37)/w)^2)/(w*sqrt(pi))
conditions: u(0) = 0
exact: (erf((x - 0.37)/w) + erf(0.37/w))/2
