# yaml-language-server: $schema=schemas/splinegen.schema.json
modules:
  - out: generated/bratu.ts
    problem: examples/bratu.yaml
  - out: generated/bratu-parametric.ts
    scheme: parametric-spline
    set: { k: 2 }
    problem: examples/bratu.yaml
  - out: generated/numerov.ts
    scheme: parametric-spline
    set: { k: 1 }
    standalone: true
  - out: generated/degree-seven-60-digits.ts
    scheme: parametric-spline
    set: { k: 3 }
    problem: examples/papers/sarvari-2023/problems/example-1.yaml
    digits: 60
  - out: generated/beam.ts
    scheme: examples/schemes/beam.yaml
    problem: examples/fourth-order.yaml
  - out: generated/trigonometric.ts
    scheme: examples/schemes/trigonometric.yaml
    set: { k: pi }
  - out: generated/coupled-compact.ts
    scheme: compact
    set: { order: 4 }
    problem: examples/papers/viswanadham-coupled/problems/example-2.yaml
  - out: generated/obstacle.ts
    scheme: midknot-spline
    problem: examples/papers/ding-wong-2018/problems/example-1.yaml
  - out: generated/offstep.ts
    scheme: offstep-spline
  - out: generated/stagnation-flow.ts
    problem: examples/field/stagnation-flow.yaml
  - out: generated/fifth-order-petrov.ts
    scheme: petrov-galerkin
    problem: examples/papers/viswanadham-kiranmayi/problems/example-7.yaml
  - out: generated/chebyshev.ts
    scheme: polynomial-collocation
  - out: generated/paine-spectrum.ts
    problem: examples/spectra/paine.yaml
  - out: generated/bratu-branch.ts
    problem: examples/branches/bratu-slab.yaml
    branch: lambda
