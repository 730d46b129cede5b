// Runs COLNEW on the problem in problem.h. Each line of input gives k, the first mesh's intervals, the
// tolerance and a number of solves. The answer is their CPU time; or, for 0 solves, the solution.
#include <math.h>
#include <stdio.h>
#include <time.h>

// The sizes, LINEAR, A and B; right_sides, partials and start; and the tables.
#include "problem.h"

#define REALS 20000000
#define INTEGERS 1000000

void colnew_(int *, int *, double *, double *, double *, int *, int *, double *, double *, int *,
             double *, int *, void *, void *, void *, void *, void *);
void appsln_(double *, double *, double *, int *);

static double fspace[REALS];
static int ispace[INTEGERS];

static void fsub(double *x, double *z, double *f) { right_sides(*x, z, f); }

// COLNEW clears df before each call.
static void dfsub(double *x, double *z, double *df) { partials(*x, z, df); }

static void gsub(int *i, double *z, double *g) { *g = z[given_state[*i - 1]] - given_value[*i - 1]; }

static void dgsub(int *i, double *z, double *dg) {
  for (int j = 0; j < STATES; j++) dg[j] = j == given_state[*i - 1];
}

static void guess(double *x, double *z, double *highest) { start(*x, z, highest); }

static int solve(int k, int intervals, double tolerance) {
  int equations = EQUATIONS, controlled[UNKNOWNS], flag;
  // Silently, and with a tolerance on the unknowns but not on their derivatives.
  int options[11] = {!LINEAR, k, intervals, UNKNOWNS, REALS, INTEGERS, 1, 0, !LINEAR, 0, 0};
  double a = A, b = B, fixed = 0, tolerances[UNKNOWNS];
  for (int j = 0; j < UNKNOWNS; j++) controlled[j] = value_state[j] + 1, tolerances[j] = tolerance;
  colnew_(&equations, orders, &a, &b, given_at, options, controlled, tolerances, &fixed, ispace,
          fspace, &flag, fsub, dfsub, gsub, dgsub, guess);
  return flag == 1;
}

static double cpu_seconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static void print_solution(void) {
  for (size_t i = 0; i < sizeof points / sizeof *points; i++) {
    double z[STATES];
    appsln_(&points[i], z, fspace, ispace);
    for (int j = 0; j < UNKNOWNS; j++) printf("%.17g ", z[value_state[j]]);
  }
}

int main(void) {
  int k, intervals, solves;
  double tolerance;
  while (scanf("%d %d %lf %d", &k, &intervals, &tolerance, &solves) == 4) {
    double begin = cpu_seconds();
    for (int i = 0; i < solves; i++) solve(k, intervals, tolerance);
    if (solves > 0) printf("%g", cpu_seconds() - begin);
    else if (solve(k, intervals, tolerance)) print_solution();
    puts("");
    fflush(stdout);
  }
  return 0;
}
