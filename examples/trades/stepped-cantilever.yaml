name: A cantilever that is stiffer near its root, with a load at its tip
interval: [0, 1]
parameters:
  E: 2
  P: 6
equations:
  - I = piecewise(x < 0.4, 3, 1)
  - M = E*I*w''
  - (E*I*w'')'' = 0
conditions:
  - w(0) = w'(0) = 0
  - M(1) = 0
  - (E*I*w'')'(1) = -P
exact:
  w: P/(18*E)*(3*x^2 - x^3 + 2*heaviside(x - 0.4)*(x - 0.4)^2*(2.2 - x))
  M: P*(1 - x)
