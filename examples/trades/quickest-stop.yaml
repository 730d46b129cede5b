name: A cart brought to rest at the origin in the least time
variable: t
interval: [0, T]
unknown-parameters:
  T: 1.5
equations:
  - thrust = -sign(q)
  - x'' = thrust
  - p' = 0
  - q' = -p
conditions:
  - x(0) = 1
  - x'(0) = 0
  - x(T) = x'(T) = 0
  - 1 + q(T)*thrust(T) = 0
guess: {x: 1 - t/T, p: 1, q: 0.8 - t}
exact:
  x: piecewise(t < 1, 1 - t^2/2, (2 - t)^2/2)
  p: 1
  q: 1 - t
