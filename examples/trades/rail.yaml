name: An endless rail on an elastic bed, under one wheel
interval: [-inf, inf]
parameters:
  wheel: 2
equations:
  - w'''' + 4*w = 8*(heaviside(x - wheel))'
conditions:
  - w(-inf) = w'(-inf) = 0
  - w(inf) = w'(inf) = 0
exact: exp(-|x - wheel|)*(cos(x - wheel) + sin(|x - wheel|))
