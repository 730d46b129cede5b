name: A sphere's centre, where the value follows from the slope's condition
variable: r
interval: [0, 1]
equations: u'' + 2/r*u' + u^5 = 0
conditions: [u'(0) = 0, u(1) = sqrt(3)/2]
exact: 1/sqrt(1 + r^2/3)
