name: Off-step spline of order 4
summary: "A three-point scheme on the midpoints, which never evaluates F at an end: order 2 or 4"
fits: u'' = F(x, u, u') with u given at both ends; F may be singular there
source: Shahna, off-step spline scheme
options:
  order: { about: the order of accuracy, choices: [2, 4], default: 4 }
solves: u'' = f(x, u, u')
conditions: { left: [u], right: [u] }
grid: midpoints
least-intervals: 4
interior: u[-1] - 2*u[0] + u[1] = h^2*(alpha*(f[-1] + f[1]) + beta*F)
where:
  - h*u'[-1] = p*u[-1] + q*u[0] + r*u[1]
  - h*u'[0] = p*u[-1] + q*u[0] + r*u[1]
  - h*u'[1] = p*u[-1] + q*u[0] + r*u[1]
  - v = u'[0] + c*h*(f[1] - f[-1])
  - F = f(x[0], u[0], v)
left:
  - row: a0*u[0] + a1*u[1/2] + u[3/2] = h^2*sum(j, 1, 4, b[j]*f[j - 1/2])
    where:
      - h*u'[1/2] = p*u[0] + sum(j, 1, 4, q[j]*u[j - 1/2])
      - h*u'[3/2] = p*u[0] + sum(j, 1, 4, q[j]*u[j - 1/2])
      - h*u'[5/2] = p*u[0] + sum(j, 1, 4, q[j]*u[j - 1/2])
      - h*u'[7/2] = p*u[0] + sum(j, 1, 4, q[j]*u[j - 1/2])
cases:
  - when: { order: 2 }
    name: Off-step spline of order 2
    spline: [1, x, x^2]
    left:
      - row: a0*u[0] + a1*u[1/2] + u[3/2] = h^2*(b1*f[1/2] + b2*f[3/2])
        where:
          - h*u'[1/2] = u[3/2] - u[1/2]
          - h*u'[3/2] = u[3/2] - u[1/2]
