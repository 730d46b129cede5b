name: A catalyst slab whose reactant runs out, with kinetics of order zero
note: The edge of the core is to be found.
interval: [core, 1]
parameters:
  phi: 3
unknown-parameters:
  core: 0.3
equations:
  - c'' = phi^2
conditions:
  - c(core) = c'(core) = 0
  - c(1) = 1
exact: (1 + phi*(x - 1)/sqrt(2))^2
