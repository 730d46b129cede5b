name: The radial hydrogen equation, l = 1
interval: [0, inf]
unknown-parameters:
  lambda: -0.06
equations:
  - -u'' + (2/x^2 - 1/x)*u = lambda*u
conditions:
  - u(0) = 0
  - u(inf) = 0
  - integral(u^2) = 1
