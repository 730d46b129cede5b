name: A spherical catalyst pellet with an exothermic reaction
interval: [0, 1]
parameters:
  gamma: 20
  beta: 0.4
  phi: 0.1
equations:
  - u'' + 2*u'/x = phi^2*u*exp(gamma*beta*(1 - u)/(1 + beta*(1 - u)))
conditions:
  - u'(0) = 0
  - u(1) = 1
