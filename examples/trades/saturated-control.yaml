name: Optimal control at a cost that rises steeply with the effort
note: The effort u is algebraic. It minimises cosh(u) + p u.
variable: t
interval: [0, 1]
equations:
  - x' = u
  - p' = -1
  - sinh(u) + p = 0
conditions:
  - x(0) = 0
  - u(1) = 0
exact:
  x: (t - 1)*asinh(t - 1) - sqrt(1 + (t - 1)^2) + sqrt(2) - asinh(1)
  p: 1 - t
  u: asinh(t - 1)
