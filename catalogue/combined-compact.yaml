name: Combined compact scheme, order 6
summary: Order 6 on three points, with the slope as a second unknown; 5 with a condition on the slope
fits: u'' = F(x, u, u'), or a system, with any conditions that each stand at one end
source: classical; commonly named after Chu and Fan
solves: u'' = f(x, u, u')
unknowns: [u']
interior:
  - h*(a*(u'[1] + u'[-1]) + u'[0]) + b*h^2*(f[1] - f[-1]) = c*(u[1] - u[-1])
  - a*h*(u'[1] - u'[-1]) + h^2*(b*(f[1] + f[-1]) + f[0]) = c*(u[1] - 2*u[0] + u[-1])
left:
  - u[2] + a*u[1] + b*u[0] + h*(p*u'[0] + q*u'[1]) + h^2*(r*f[0] + s*f[1]) = 0
