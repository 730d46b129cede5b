name: Three-point scheme with a free weight
solves: u'' = f
order: 2
interior: u[-1] - 2*u[0] + u[1] = h^2*(alpha*(f[-1] + f[1]) + beta*f[0])
