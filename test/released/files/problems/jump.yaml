interval: [0, 1]
equations: u'' = piecewise(x < 1/2, 0, 2)
conditions:
  - u(0) = 0
  - u(1) = 7/4
  - 2*u'(0.5-) = u'(0.5+)
exact: piecewise(x < 1/2, x, 1/2 + 2*(x - 1/2) + (x - 1/2)^2)
