name: Sextic exponential spline
solves: u^(4) = f
spline: [1, x, x^2, x^3, x^4, exp(k*x), exp(-k*x)]
