name: Three points on a geometric mesh
summary: Numerov's rule on steps that grow by a fixed factor, for a layer at the left end
fits: u'' = F(x, u), or a system, with any conditions that each stand at one end
source: classical; commonly named after Jain, Iyengar and Subramanyam
solves: u'' = f
parameters:
  growth: 100
mesh: (growth^t - 1)/(growth - 1)
interior: u[1] + A*u[0] + B*u[-1] = h^2*(P*f[1] + Q*f[0] + R*f[-1])
