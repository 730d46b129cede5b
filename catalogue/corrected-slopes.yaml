name: Three points, order 4 with u'
summary: Numerov's rule with a corrected middle slope, which keeps order 4 and three points
fits: u'' = F(x, u, u'), or a system, with any conditions that each stand at one end
source: classical; commonly named after Chawla
solves: u'' = f(x, u, u')
interior: u[-1] - 2*u[0] + u[1] = h^2*(a*(f[-1] + f[1]) + b*F)
where:
  - h*u'[1] = p*u[-1] + q*u[0] + r*u[1]
  - h*u'[-1] = p*u[-1] + q*u[0] + r*u[1]
  - v = (u[1] - u[-1])/(2*h) + c*h*(f[1] - f[-1])
  - F = f(x[0], u[0], v)
