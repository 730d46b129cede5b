name: A furnace wall whose conductivity was measured at three temperatures
note: The integral of k over the temperature is linear in x, which gives the exact solution.
interval: [0, 1]
tables:
  k: {file: furnace-wall.csv, interpolation: linear}
equations:
  - d/dx(k(T)*dT/dx) = 0
conditions:
  - T(0) = 300
  - T(1) = 900
exact: piecewise(x < 1/4, 100 + 200*sqrt(1 + 12*x), 1600*sqrt(1 + 3*(x - 1/4)/4) - 1100)
