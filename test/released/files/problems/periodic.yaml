interval: [0, 2*pi]
equations: [u' = v, v' = u - 2*cos(x)]
conditions: [u(0) = u(2*pi), v(0) = v(2*pi)]
exact: { u: cos(x), v: -sin(x) }
