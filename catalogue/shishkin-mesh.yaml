name: Three points on a Shishkin mesh, for a layer at the left
summary: Numerov's rule on two uniform stretches, the first of which holds a layer of width sqrt(eps)
fits: eps*u'' = F(x, u), or a system, with a parameter named eps
source: classical
solves: u'' = f
parameters:
  tau: min(1/2, 4*sqrt(eps)*log(n))
mesh: piecewise(t < 1/2, 2*tau*t, tau + (1 - tau)*(2*t - 1))
interior: u[1] + A*u[0] + B*u[-1] = h^2*(P*f[1] + Q*f[0] + R*f[-1])
