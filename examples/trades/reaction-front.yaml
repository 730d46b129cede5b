name: The travelling front of a bistable reaction, and its speed
interval: [-inf, inf]
parameters:
  a: 0.3
unknown-parameters:
  speed: 0
equations:
  - rate = u*(1 - u)*(u - a)
  - u'' + speed*u' + rate = 0
conditions:
  - u(-inf) = 1
  - u(inf) = 0
  - u(0) = 1/2
exact: 1/(1 + exp(x/sqrt(2)))
