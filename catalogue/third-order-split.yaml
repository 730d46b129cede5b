name: Spline relation on every third derivative
summary: Splits into third-order equations for u, u''', u^(6), …, each with a four-point spline relation
fits: u^(3N) = F(x, u, …, u^(3N-1)) with u^(3k) and u^(3k+1) given at the left end and u^(3k+1) at the right
source: Khan and Khan 2023
note: The paper's free choices are the weight -2 on the slope and, for order 2, 1/4 on the first f.
options:
  order:
    about: picks the end rows and the difference formulas
    choices: [2, 4]
    default: 4
  psi: "the outer weight: 0 for order 4; for order 2, by default that of the quartic spline"
  repair:
    about: "for order 4: wider difference formulas, which keep that order for every equation"
    choices: [false, true]
    default: false
solves: u''' = f(x, u, u', u'')
split: 1
conditions: { left: [u, u'], right: [u'] }
grid: knots-open
least-intervals: 6
interior: -u[-2] + 3*u[-1] - 3*u[0] + u[1] = h^3*(psi*(f[-2] + f[1]) + chi*(f[-1] + F))
where:
  - h*u'[0] = sum(j, -1, 1, p[j]*u[j])
  - h^2*u''[0] = sum(j, -1, 1, p[j]*u[j])
  - h*u'[-2] = sum(j, -1, 1, p[j]*u[j])
  - h*u'[-1] = sum(j, -1, 1, p[j]*u[j])
  - h*u'[1] = sum(j, -1, 1, p[j]*u[j])
  - u''[-2] = u''[0] + q*h*f[0]
  - u''[-1] = u''[0] + q*h*f[0]
  - u''[1] = u''[0] + q*h*f[0]
  - v = u'[0] + h^2*(a*f[0] + b*(f[1] - f[-1]))
  - w = u''[0] + c*h*(f[0] - f[-1])
  - F = f(x[0], u[0], v, w)
left:
  - &first
    row: sum(j, 0, 2, a[j]*u[j]) = -2*h*u'[0] + h^3*sum(j, 0, 3, b[j]*f[j])
    where: &from-the-left
      - h*u'[1] = sum(j, 0, 4, p[j]*u[j])
      - h*u'[2] = sum(j, 0, 4, p[j]*u[j])
      - h*u'[3] = sum(j, 0, 4, p[j]*u[j])
      - h^2*u''[0] = sum(j, 0, 5, p[j]*u[j])
      - h^2*u''[1] = sum(j, 0, 5, p[j]*u[j])
      - h^2*u''[2] = sum(j, 0, 5, p[j]*u[j])
      - h^2*u''[3] = sum(j, 0, 5, p[j]*u[j])
right:
  - &last
    row: sum(j, 1, 3, a[j]*u[n - j]) = -2*h*u'[n] + h^3*sum(j, 1, 4, b[j]*f[n - j])
    where: &from-the-right
      - h*u'[n - 1] = sum(j, 1, 5, p[j]*u[n - j])
      - h*u'[n - 2] = sum(j, 1, 5, p[j]*u[n - j])
      - h*u'[n - 3] = sum(j, 1, 5, p[j]*u[n - j])
      - h*u'[n - 4] = sum(j, 1, 5, p[j]*u[n - j])
      - h^2*u''[n - 1] = sum(j, 1, 6, p[j]*u[n - j])
      - h^2*u''[n - 2] = sum(j, 1, 6, p[j]*u[n - j])
      - h^2*u''[n - 3] = sum(j, 1, 6, p[j]*u[n - j])
      - h^2*u''[n - 4] = sum(j, 1, 6, p[j]*u[n - j])
cases:
  - when: { repair: true }
    interior: &plain -u[-2] + 3*u[-1] - 3*u[0] + u[1] = h^3*(psi*(f[-2] + f[1]) + chi*(f[-1] + f[0]))
    where:
      - h*u'[-1] = sum(j, -3, 1, p[j]*u[j])
      - h*u'[0] = sum(j, -2, 2, p[j]*u[j])
      - h^2*u''[-1] = sum(j, -3, 2, p[j]*u[j])
      - h^2*u''[0] = sum(j, -2, 3, p[j]*u[j])
    left:
      - *first
      - { interior-at: 2, where: *from-the-left }
    right:
      - interior-at: -3
        where:
          - h*u'[n - 3] = sum(j, 1, 5, p[j]*u[n - j])
          - h*u'[n - 4] = sum(j, 2, 6, p[j]*u[n - j])
          - h^2*u''[n - 3] = sum(j, 1, 6, p[j]*u[n - j])
          - h^2*u''[n - 4] = sum(j, 1, 6, p[j]*u[n - j])
      - { interior-at: -2, where: *from-the-right }
      - *last
  - when: { order: 2 }
    interior: *plain
    left:
      - row: sum(j, 0, 2, a[j]*u[j]) = -2*h*u'[0] + h^3*(f[0]/4 + b1*f[1] + b2*f[2])
        where:
          - h*u'[1] = sum(j, 0, 2, p[j]*u[j])
          - h^2*u''[1] = sum(j, 0, 2, p[j]*u[j])
          - h*u'[2] = sum(j, 0, 2, p[j]*u[j])
          - u''[0] = u''[1] + q*h*f[1]
          - u''[2] = u''[1] + q*h*f[1]
      - interior-at: 2
        where:
          - h*u'[2] = sum(j, 1, 3, p[j]*u[j])
          - h^2*u''[2] = sum(j, 1, 3, p[j]*u[j])
          - h*u'[1] = sum(j, 1, 3, p[j]*u[j])
          - h*u'[3] = sum(j, 1, 3, p[j]*u[j])
          - u''[0] = u''[2] + q*h*f[2]
          - u''[1] = u''[2] + q*h*f[2]
          - u''[3] = u''[2] + q*h*f[2]
    right:
      - row: sum(j, 1, 3, a[j]*u[n - j]) = -2*h*u'[n] + h^3*(f[n - 3]/4 + b2*f[n - 2] + b1*f[n - 1])
        where:
          - h*u'[n - 2] = sum(j, 1, 3, p[j]*u[n - j])
          - h^2*u''[n - 2] = sum(j, 1, 3, p[j]*u[n - j])
          - h*u'[n - 1] = sum(j, 1, 3, p[j]*u[n - j])
          - h*u'[n - 3] = sum(j, 1, 3, p[j]*u[n - j])
          - u''[n - 1] = u''[n - 2] + q*h*f[n - 2]
          - u''[n - 3] = u''[n - 2] + q*h*f[n - 2]
  - when: { order: 2, psi: unset }
    spline: [1, x, x^2, x^3, x^4]
  - when: { order: 4, psi: nonzero }
    refuse: Order 4 needs psi = 0. For another psi, set order=2.
  - when: { order: 2, repair: true }
    refuse: The repair belongs to order 4. Set order=4, or leave it out.
