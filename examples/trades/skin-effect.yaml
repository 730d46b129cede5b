name: An alternating field in a thick conductor
values: complex
interval: [-inf, 0]
parameters:
  depth: 0.002
equations:
  - H'' = 2*i*H/depth^2
conditions:
  - H(-inf) = 0
  - H(0) = 1
exact: exp((1 + i)*x/depth)
