name: Central differences with a fitting factor
summary: Central differences with just the diffusion that a convection layer needs, on any n
fits: u'' = F(x, u, u'), or a system, with any conditions that each stand at one end
source: classical; commonly named after Il'in, Allen and Southwell
solves: u'' = f(x, u, u')
parameters:
  k: df/du'
interior: theta/2*coth(theta/2)*(u[-1] - 2*u[0] + u[1]) = h^2*f[0]
where:
  - h*u'[0] = (u[1] - u[-1])/2
