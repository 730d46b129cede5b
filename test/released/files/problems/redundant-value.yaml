name: At x = 0 the equation itself gives u(0) = 0
interval: [0, 1]
equations: u'' + u'/x - u/x^2 = 3
conditions: [u(0) = 0, u(1) = 2]
exact: x + x^2
