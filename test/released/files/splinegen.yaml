modules:
  - out: out/half-line.ts
    problem: problems/half-line.yaml
    set: { k: 3 }
  - out: out/singular-end.ts
    problem: problems/singular-end.yaml
    set: { k: 3 }
  - out: out/redundant-value.ts
    problem: problems/redundant-value.yaml
    set: { k: 3 }
  - out: out/jump.ts
    problem: problems/jump.yaml
    set: { k: 3 }
  - out: out/narrow-pulse.ts
    problem: problems/narrow-pulse.yaml
    set: { k: 3 }
  - out: out/eigenvalue.ts
    problem: problems/eigenvalue.yaml
    set: { k: 3 }
  - out: out/periodic.ts
    problem: problems/periodic.yaml
    set: { k: 3 }
  - out: out/divisor.ts
    problem: problems/divisor.yaml
    set: { k: 3 }
  - out: out/collocation-callback.ts
    scheme: gauss-collocation
    set: { k: 3 }
  - out: out/collocation-30-digits.ts
    problem: problems/bratu.yaml
    parameters: { eta: 1 }
    set: { k: 6 }
    digits: 30
    standalone: false
