name: Mid-knot spline
summary: A three-point scheme on the midpoints, which never evaluates F at a knot
fits: u'' = F(x, u) with u given at both ends; F may jump at knots
source: Ding and Wong 2018
options:
  alpha: the outer weight; by default derived for order 4
  ends:
    about: whether the end row has four values of F, or two
    choices: [long, short]
    default: long
solves: u'' = f
conditions: { left: [u], right: [u] }
grid: midpoints
interior: u[-1] - 2*u[0] + u[1] = h^2*(alpha*(f[-1] + f[1]) + beta*f[0])
left: a0*u[0] + a1*u[1/2] + u[3/2] = h^2*(b0*f[0] + b1*f[1/2] + b2*f[3/2] + b3*f[5/2])
cases:
  - when: { ends: short }
    left: a0*u[0] + a1*u[1/2] + u[3/2] = h^2*(b0*f[0] + b1*f[1/2])
