name: Sextic exponential spline
summary: "Five-point relations of the sextic exponential spline: order 2, 4 or 6"
fits: u^(4) = F(x, u) with u and u' given at both ends
source: Khandelwal and Khan 2015
options:
  lambda: the outer weight; by default derived for the highest order
  mu: the next weight; by default derived
  nu: the middle weight; by default derived
  order:
    about: the order of the end condition; by default that of the interior row
    choices: [2, 4, 6]
  k: "in place of the three weights: those of the true spline with exp(k*x) and exp(-k*x)"
solves: u^(4) = f
conditions: { left: [u, u'], right: [u, u'] }
least-intervals: 5
interior: u[-2] - 4*u[-1] + 6*u[0] - 4*u[1] + u[2] = h^4*(lambda*(f[-2] + f[2]) + mu*(f[-1] + f[1]) + nu*f[0])
cases:
  - when: { k: given }
    spline: [1, x, x^2, x^3, x^4, exp(k*x), exp(-k*x)]
  - when: [{ k: given, lambda: given }, { k: given, mu: given }, { k: given, nu: given }]
    refuse: k fixes all three weights. Give either k, or lambda, mu and nu.
  - when: { order: 2 }
    left: sum(j, 0, 2, b[j]*u[j]) + u[3] + c*h*u'[0] + h^4*sum(j, 0, 1, d[j]*f[j]) = 0
  - when: { order: 4 }
    left: sum(j, 0, 2, b[j]*u[j]) + u[3] + c*h*u'[0] + h^4*sum(j, 0, 3, d[j]*f[j]) = 0
  - when: { order: 6 }
    left: sum(j, 0, 2, b[j]*u[j]) + u[3] + c*h*u'[0] + h^4*sum(j, 0, 5, d[j]*f[j]) = 0
