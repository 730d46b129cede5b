name: Exponentially fitted Numerov rule
summary: Numerov's rule made exact for exp(k*x) and exp(-k*x)
fits: u'' = F(x, u), or a system, with any conditions that each stand at one end
source: classical
solves: u'' = f
parameters:
  k: 10
exact-for: [1, x, x^2, x^3, exp(k*x), exp(-k*x)]
interior: u[-1] - 2*u[0] + u[1] = h^2*(a*(f[-1] + f[1]) + b*f[0])
