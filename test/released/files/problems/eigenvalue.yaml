interval: [0, pi]
unknown-parameters:
  lambda: 1.2
equations: u'' + lambda*u = 0
conditions:
  - u(0) = u(pi) = 0
  - integral(u^2) = pi/2
guess: x*(pi - x)/2
exact: sin(x)
