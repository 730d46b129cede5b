name: Three points for a weakly singular operator
summary: Three points, exact for the powers of x that solve (x^alpha*u')' = 1
fits: "(x^alpha*u')' = F(x, u) with 0 < alpha < 1"
source: classical; commonly named after Chawla and Katti
solves: (x^alpha*u')' = f
parameters:
  alpha: 1/2
exact-for: [1, x^(1 - alpha), x^(2 - alpha)]
interior: u[1] + A*u[0] + B*u[-1] = h^2*C*f[0]
