name: Swirling flow between two discs that turn against each other
interval: [0, 1]
parameters:
  eps: 0.01
equations:
  - eps*f^(4) + f*f''' + g*g' = 0
  - eps*g'' + f*g' - f'*g = 0
conditions:
  - f(0) = 0
  - f'(0) = 0
  - g(0) = -1
  - f(1) = 0
  - f'(1) = 0
  - g(1) = 1
