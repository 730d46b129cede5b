name: Two beams joined by an elastic layer
interval: [0, 1]
equations:
  - u^(4) + 200*(u - v) = 100*exp(x)
  - (1 + x)*v^(4) + 200*(v - u) + 10*v = 0
conditions:
  - u(0) = 0
  - u'(0) = 0
  - v(0) = 0
  - v''(0) = 0
  - u''(1) = 0
  - u'''(1) = 0
  - v(1) = 0
  - v''(1) = 0
