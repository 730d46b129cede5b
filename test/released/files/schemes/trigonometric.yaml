name: Cubic trigonometric spline
solves: u'' = f
spline: [1, x, sin(k*x), cos(k*x)]
