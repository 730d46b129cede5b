name: Mass and heat in a catalytic slab
interval: [0, 1]
equations:
  - c'' = 4*c*exp(5*(1 - 1/T))
  - T'' = -0.8*c*exp(5*(1 - 1/T))
conditions:
  - c'(0) = 0
  - T'(0) = 0
  - c(1) = 1
  - T(1) = 1
