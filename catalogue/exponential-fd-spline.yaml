name: Exponential spline with difference slopes
summary: "A three-point spline relation with difference slopes: order 2 when u' occurs, unless repaired"
fits: u'' = F(x, u, u') with u given at both ends
source: Khlefha, exponential spline with difference slopes
options:
  alpha: "the outer weight: 1/6 is the cubic spline; by default derived, which gives 1/12"
  repair:
    about: correct the middle slope, which restores order 4 when odd derivatives occur
    choices: [false, true]
    default: false
solves: u'' = f(x, u, u')
conditions: { left: [u], right: [u] }
interior: u[-1] - 2*u[0] + u[1] = h^2*(alpha*(f[-1] + f[1]) + beta*f[0])
where:
  - h*u'[-1] = p*u[-1] + q*u[0] + r*u[1]
  - h*u'[0] = p*u[-1] + q*u[0] + r*u[1]
  - h*u'[1] = p*u[-1] + q*u[0] + r*u[1]
  - v = u'[0] + c*h*(f[1] - f[-1])
  - F = f(x[0], u[0], v)
left: []
cases:
  - when: { repair: true }
    interior: u[-1] - 2*u[0] + u[1] = h^2*(alpha*(f[-1] + f[1]) + beta*F)
