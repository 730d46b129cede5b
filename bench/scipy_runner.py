"""Runs SciPy's solve_bvp, with analytic and vectorised Jacobians, on one JSON job for each line.

The answer is the CPU time of the job's solves; or, for 0 solves, the solution.
"""

import json
import sys
import time

import numpy
from scipy.integrate import solve_bvp

FIRST_NODES = 6
MOST_NODES = 100_000
NAMES = {**vars(numpy), "pow": numpy.power}


def compiled(text):
    return eval(f"lambda x, z: {text}", NAMES)


def solver_for(job):
    sides = [compiled(text) for text in job["sides"]]
    start = [compiled(text) for text in job["start"]]
    partials = [(row, state, compiled(text)) for row, state, text in job["partials"]]
    size, (a, b) = len(sides), job["interval"]
    values = numpy.array([condition["value"] for condition in job["given"]])
    at_left, at_right = numpy.zeros((2, size, size))
    for i, condition in enumerate(job["given"]):
        (at_left if condition["at"] == a else at_right)[i, condition["state"]] = 1

    def stacked(rows, x, z):
        result = numpy.empty((size, x.size))
        for i, row in enumerate(rows):
            result[i] = row(x, z)
        return result

    def jacobian(x, z):
        result = numpy.zeros((size, size, x.size))
        for row, state, partial in partials:
            result[row, state] = partial(x, z)
        return result

    def solve():
        x = numpy.linspace(a, b, FIRST_NODES)
        return solve_bvp(
            lambda x, z: stacked(sides, x, z),
            lambda left, right: at_left @ left + at_right @ right - values,
            x,
            stacked(start, x, None),
            fun_jac=jacobian,
            bc_jac=lambda left, right: (at_left, at_right),
            tol=job["tolerance"],
            max_nodes=MOST_NODES,
        )

    return solve


def answer(job):
    solve = solver_for(job)
    if job["solves"] == 0:
        solution = solve()
        return solution.sol(job["points"])[job["valueStates"]].T.ravel() if solution.success else []
    begin = time.process_time()
    for _ in range(job["solves"]):
        solve()
    return [time.process_time() - begin]


with numpy.errstate(all="ignore"):
    for line in sys.stdin:
        print(*answer(json.loads(line)), flush=True)
