name: Mono-implicit Runge-Kutta, order 4, for first-order systems
summary: "Simpson's rule with a Hermite value in the middle of each interval: order 4"
fits: first-order systems u' = F(x, u), with any conditions that each stand at one end
source: classical
solves: u' = f
interior: u[1] - u[0] = h*(a*(f[0] + f[1]) + b*f[1/2])
where:
  - u[1/2] = p*(u[0] + u[1]) + q*h*(f[0] - f[1])
