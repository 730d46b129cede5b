"""Times SciPy's solve_bvp, with analytic and vectorised Jacobians, on one problem read as JSON.

Prints the true error and, if that is within the target, the median time.
"""

import json
import statistics
import sys
import timeit

import numpy
from scipy.integrate import solve_bvp

job = json.load(sys.stdin)
order, given, (a, b) = job["order"], job["given"], job["interval"]


def compiled(text):
    return eval(f"lambda x, z: {text}", {**vars(numpy), "pow": numpy.power})


f = compiled(job["f"])
partials = [compiled(text) for text in job["partials"]]
start = [compiled(text) for text in job["start"]]


def slope(x, z):
    result = numpy.empty_like(z)
    result[:-1] = z[1:]
    result[-1] = f(x, z)
    return result


def slope_jacobian(x, z):
    result = numpy.zeros((order, order, x.size))
    for j, partial in enumerate(partials):
        result[-1, j] = partial(x, z)
        if j > 0:
            result[j - 1, j] = 1
    return result


values = numpy.array([condition["value"] for condition in given])
at_left, at_right = numpy.zeros((2, order, order))
for i, condition in enumerate(given):
    (at_left if condition["at"] == a else at_right)[i, condition["order"]] = 1


def solve():
    x = numpy.linspace(a, b, 6)
    z = numpy.zeros((order, x.size))
    z[0], z[1] = (line(x, z) for line in start)
    return solve_bvp(
        slope,
        lambda left, right: at_left @ left + at_right @ right - values,
        x,
        z,
        fun_jac=slope_jacobian,
        bc_jac=lambda left, right: (at_left, at_right),
        tol=job["tolerance"],
        max_nodes=100_000,
    )


with numpy.errstate(all="ignore"):
    solution = solve()
    points, exact = numpy.array(job["samples"]).T
    error = numpy.max(abs(solution.sol(points)[0] - exact) / numpy.maximum(1, abs(exact)))
    if not solution.success:
        print("Infinity")
    elif error > job["target"]:
        print(error)
    else:
        print(error, statistics.median(timeit.repeat(solve, number=1, repeat=7)))
