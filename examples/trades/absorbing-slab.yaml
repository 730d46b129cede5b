name: A light wave through an absorbing slab
values: complex
interval: [0, 1]
parameters:
  k: 6
  n: 1.5 + 0.1i
  r: (n - 1)/(n + 1)
equations:
  - intensity = abs(E)^2
  - E'' + k^2*n^2*E = 0
conditions:
  - E'(0) + i*k*E(0) = 2*i*k
  - E'(1) = i*k*E(1)
exact: 2/(n + 1)*(exp(i*k*n*x) + r*exp(i*k*n*(2 - x)))/(1 - r^2*exp(2*i*k*n))
