name: A heavy elastic rod, clamped at one end and loaded at the other
interval: [0, 1]
equations:
  - X' = cos(a)
  - Y' = sin(a)
  - a' = M
  - M' = V*cos(a) - H*sin(a)
  - V' = -3
  - H' = sin(a)/2
conditions:
  - X(0) = 0
  - Y(0) = 0
  - a(0) = 0
  - M(1) = 0
  - V(1) = 1
  - H(1) = -1/2
