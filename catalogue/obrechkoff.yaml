name: Three points, order 8, with second derivatives of f
summary: Order 8 on three points, from the second total derivative of F
fits: u'' = F(x, u), or a system, with any conditions that each stand at one end
source: classical; commonly named after Obrechkoff
solves: u'' = f
interior: u[-1] - 2*u[0] + u[1] = h^2*(a*(f[-1] + f[1]) + b*f[0]) + h^4*(c*(f''[-1] + f''[1]) + d*f''[0])
