name: Tridiagonal, order 6, with off-step values
summary: Order 6 on three points, from estimates of u at the half steps
fits: u'' = F(x, u), or a system, with any conditions that each stand at one end
source: classical; commonly named after Chawla
solves: u'' = f
interior: u[-1] - 2*u[0] + u[1] = h^2*(a*(f[-1] + f[1]) + b*(f[-1/2] + f[1/2]) + c*f[0])
where:
  - u[1/2] = p*u[0] + q*u[1] + h^2*(r*f[-1] + s*f[0] + t*f[1])
  - u[-1/2] = p*u[0] + q*u[-1] + h^2*(r*f[1] + s*f[0] + t*f[-1])
