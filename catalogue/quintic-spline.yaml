name: Quintic scheme on the midpoints
summary: A five-point scheme on the midpoints, with derivatives up to the fifth
fits: u'' = F(x, u) with u given at both ends
source: Al-Said and Almualim
note: The paper's free choices are the left sides, and the 24 in the fourth derivative, which gives the outer weight.
options:
  relation:
    about: "the interior row: the paper's, the true quintic spline's, or the paper's left side with the right side of order 6"
    choices: [paper, spline, best]
    default: paper
solves: u'' = f
conditions: { left: [u], right: [u] }
grid: midpoints
least-intervals: 4
interior: u[-2] + 2*u[-1] - 6*u[0] + 2*u[1] + u[2] = h^2*((f[-2] + f[2])/24 + b1*(f[-1] + f[1]) + b0*f[0])
left:
  - 8*u[0] - 11*u[1/2] + 2*u[3/2] + u[5/2] = h^2*(b0*f[0] + sum(j, 1, 3, b[j]*f[j - 1/2]))
  - 4*u[1/2] - 7*u[3/2] + 2*u[5/2] + u[7/2] = h^2*sum(j, 1, 4, b[j]*f[j - 1/2])
afterwards:
  - interior: h^4*u^(4)[0] = 24*(u[-1] - 2*u[0] + u[1]) + h^2*(b1*(f[-1] + f[1]) + b0*f[0])
  - ends: h^4*u^(4)[1/2] = 24*h^2*(f[1/2] - 2*f[3/2] + f[5/2]) + h^4*(a*u^(4)[3/2] + b*u^(4)[5/2])
  - interior: h*u'[1/2] = a*(u[1] - u[0]) + b*h^2*(f[1] - f[0]) + c*h^4*(u^(4)[1] - u^(4)[0])
  - interior: h^3*u'''[1/2] = b*h^2*(f[1] - f[0]) + c*h^4*(u^(4)[1] - u^(4)[0])
  - ends: h*u'[0] = h*u'[1] + b*h^2*f[1/2] + c*h^4*u^(4)[1/2]
  - ends: h^3*u'''[0] = h^3*u'''[1] + c*h^4*u^(4)[1/2]
  - left: u^(5)[0] = f'''[0]
  - interior: h^5*u^(5)[1/2] = -h^5*u^(5)[-1/2] + c*h^4*(u^(4)[1] - u^(4)[0])
cases:
  - when: { relation: spline }
    spline: [1, x, x^2, x^3, x^4, x^5]
  - when: { relation: best }
    interior: u[-2] + 2*u[-1] - 6*u[0] + 2*u[1] + u[2] = h^2*(b2*(f[-2] + f[2]) + b1*(f[-1] + f[1]) + b0*f[0])
