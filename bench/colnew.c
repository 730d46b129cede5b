// Times COLNEW on the problem in problem.h. Arguments: k, the tolerance, the target error, the
// number of batches and their length. Prints the true error and, within the target, the median time.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

// ORDER, LINEAR, A, B, right_side, partials, start, and the tables of given values and samples.
#include "problem.h"

// COLNEW takes orders up to 4, so a higher one is split into equal parts.
#define PARTS ((ORDER + 3) / 4)
#define PART (ORDER / PARTS)
#define REALS 2000000
#define INTEGERS 200000

void colnew_(int *, int *, double *, double *, double *, int *, int *, double *, double *, int *,
             double *, int *, void *, void *, void *, void *, void *);
void appsln_(double *, double *, double *, int *);

static double fspace[REALS];
static int ispace[INTEGERS];

static void fsub(double *x, double *z, double *f) {
  for (int i = 0; i + 1 < PARTS; i++) f[i] = z[(i + 1) * PART];
  f[PARTS - 1] = right_side(*x, z);
}

static void dfsub(double *x, double *z, double *df) {
  double row[ORDER];
  partials(*x, z, row);
  for (int j = 0; j < ORDER; j++) {
    for (int i = 0; i + 1 < PARTS; i++) df[i + PARTS * j] = j == (i + 1) * PART;
    df[PARTS - 1 + PARTS * j] = row[j];
  }
}

static void gsub(int *i, double *z, double *g) { *g = z[given_order[*i - 1]] - given_value[*i - 1]; }

static void dgsub(int *i, double *z, double *dg) {
  for (int j = 0; j < ORDER; j++) dg[j] = j == given_order[*i - 1];
}

static void guess(double *x, double *z, double *highest) {
  for (int j = 0; j < ORDER; j++) z[j] = 0;
  for (int i = 0; i < PARTS; i++) highest[i] = 0;
  start(*x, z);
}

static int solve(int k, double tolerance) {
  int parts = PARTS, orders[PARTS], controlled = 1, flag;
  // From 5 intervals, silently, with a tolerance on u alone.
  int options[11] = {!LINEAR, k, 5, 1, REALS, INTEGERS, 1, 0, !LINEAR, 0, 0};
  double a = A, b = B, fixed = 0;
  for (int i = 0; i < PARTS; i++) orders[i] = PART;
  colnew_(&parts, orders, &a, &b, given_at, options, &controlled, &tolerance, &fixed, ispace, fspace,
          &flag, fsub, dfsub, gsub, dgsub, guess);
  return flag == 1;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static int ascending(const void *p, const void *q) {
  return (*(double *)p > *(double *)q) - (*(double *)p < *(double *)q);
}

int main(int argc, char **argv) {
  int k = atoi(argv[1]), batches = atoi(argv[4]);
  double tolerance = atof(argv[2]), target = atof(argv[3]), length = atof(argv[5]), error = 0;
  if (k < PART || !solve(k, tolerance)) return puts("Infinity") < 0;
  for (size_t i = 0; i < sizeof samples / sizeof *samples; i++) {
    double z[ORDER];
    appsln_(&samples[i][0], z, fspace, ispace);
    error = fmax(error, isfinite(z[0]) ? fabs(z[0] - samples[i][1]) / fmax(1, fabs(samples[i][1])) : 1);
  }
  printf("%g", error);
  if (error > target) return 0;

  int size = 0;
  double seconds[batches];
  for (double end = now() + length; now() < end; size++) solve(k, tolerance);
  for (int batch = 0; batch < batches; batch++) {
    double begin = now();
    for (int i = 0; i < size; i++) solve(k, tolerance);
    seconds[batch] = (now() - begin) / size;
  }
  qsort(seconds, batches, sizeof *seconds, ascending);
  printf(" %g", seconds[batches / 2]);
  return 0;
}
