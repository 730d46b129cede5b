name: Extrapolated cubic spline collocation, order 4
summary: "A cubic spline whose moments are corrected by their second difference: order 4"
fits: u'' = F(x, u), or a system, with any conditions that each stand at one end
source: classical; commonly named after Daniel and Swartz
solves: u'' = f
unknowns: [u'']
interior:
  - u[-1] - 2*u[0] + u[1] = h^2*(u''[-1] + 4*u''[0] + u''[1])/6
  - u''[0] + (u''[-1] - 2*u''[0] + u''[1])/12 = f[0]
left:
  - (14*u''[0] - 5*u''[1] + 4*u''[2] - u''[3])/12 = f[0]
