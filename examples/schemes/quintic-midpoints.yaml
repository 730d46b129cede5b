name: Quintic spline on the midpoints
solves: u'' = f
grid: midpoints
spline: [1, x, x^2, x^3, x^4, x^5]
