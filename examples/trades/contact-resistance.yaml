name: Two plates with a thermal resistance where they touch
interval: [0, 1]
parameters:
  resistance: 0.375
equations:
  - k = piecewise(x < 0.5, 1, 4)
  - (k*T')' = 0
conditions:
  - T(0) = 1
  - T(1) = 0
  - T(0.5-) - T(0.5+) = -resistance*(k*T')(0.5-)
exact: piecewise(x < 0.5, 1 - x/(0.625 + resistance), (1 - x)/(2.5 + 4*resistance))
