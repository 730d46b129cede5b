name: Half steps, order 4 with u'; f is never needed at an end
summary: Order 4 on three points, with F at the half steps, so that a given end value needs no F
fits: u'' = F(x, u, u'), or a system, with any conditions that each stand at one end
source: classical; commonly named after Mohanty
solves: u'' = f(x, u, u')
interior: u[-1] - 2*u[0] + u[1] = h^2*(a*(f[-1/2] + f[1/2]) + b*F)
where:
  - u[1/2] = (u[0] + u[1])/2
  - u[-1/2] = (u[-1] + u[0])/2
  - h*u'[1/2] = u[1] - u[0]
  - h*u'[-1/2] = u[0] - u[-1]
  - w = u[0] + c*h^2*(f[1/2] + f[-1/2])
  - v = (u[1] - u[-1])/(2*h) + d*h*(f[1/2] - f[-1/2])
  - F = f(x[0], w, v)
