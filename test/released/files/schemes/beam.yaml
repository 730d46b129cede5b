name: Sixth-order scheme for a clamped beam
solves: u^(4) = f
grid: knots
interior: u[-2] - 4*u[-1] + 6*u[0] - 4*u[1] + u[2] = h^4*(a*(f[-2] + f[2]) + b*(f[-1] + f[1]) + c*f[0])
left:
  - b0*u[0] + b1*u[1] + b2*u[2] + u[3] + g*h*u'[0] = h^4*sum(j, 0, 5, d[j]*f[j])
