name: Heat conduction in a fuel pellet and its cladding, in SI units
variable: r
interval: [0, R]
parameters:
  R: 0.0047
  pellet: 0.0041
  Q: 4e8
  h: 30000
  coolant: 580
equations:
  - k = piecewise(r < pellet, 3, 16)
  - source = Q*heaviside(pellet - r)
  - flux = -k*T'
  - 1/r*(r*k*T')' + source = 0
conditions:
  - T'(0) = 0
  - flux(R) = h*(T(R) - coolant)
exact:
  T: coolant + Q*pellet^2*(1/(2*R*h) + log(R/max(r, pellet))/32) + Q*max(0, pellet^2 - r^2)/12
