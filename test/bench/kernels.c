/* Explicit heat steps in plain C, as a careful person would write them. Compile with -DAXES=1|2|3 and -DN=cells.
   Arguments: steps, and the number of timed repeats. Prints the least seconds of wall and of processor time, and a value. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define NX (N + 1L)
#define NY (AXES > 1 ? NX : 1)
#define NZ (AXES > 2 ? NX : 1)

static void step(double *restrict next, const double *restrict u, double r) {
  for (long k = AXES > 2; k < NZ - (AXES > 2); k++)
    for (long j = AXES > 1; j < NY - (AXES > 1); j++)
      for (long i = 1; i < N; i++) {
        const long at = i + NX * (j + NY * k);
        double around = u[at + 1] + u[at - 1];
        if (AXES > 1) around = around + u[at + NX] + u[at - NX];
        if (AXES > 2) around = around + u[at + NX * NY] + u[at - NX * NY];
        next[at] = u[at] + r * (around - 2 * AXES * u[at]);
      }
}

static double now(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  const long steps = atol(argv[1]), repeats = atol(argv[2]);
  double *u = calloc(NX * NY * NZ, sizeof *u), *next = calloc(NX * NY * NZ, sizeof *next);
  for (long k = AXES > 2; k < NZ - (AXES > 2); k++)
    for (long j = AXES > 1; j < NY - (AXES > 1); j++) {
      const double across = (AXES > 1 ? sin(M_PI * j / N) : 1) * (AXES > 2 ? sin(M_PI * k / N) : 1);
      for (long i = 1; i < N; i++) u[i + NX * (j + NY * k)] = across * sin(M_PI * i / N);
    }
  double wall = INFINITY, processor = INFINITY;
  for (long repeat = 0; repeat < repeats; repeat++) {
    const double began = now(CLOCK_MONOTONIC), used = now(CLOCK_PROCESS_CPUTIME_ID);
    for (long n = 0; n < steps; n++) {
      step(next, u, 0.125);
      double *old = u;
      u = next;
      next = old;
    }
    wall = fmin(wall, now(CLOCK_MONOTONIC) - began);
    processor = fmin(processor, now(CLOCK_PROCESS_CPUTIME_ID) - used);
  }
  printf("%g %g %.17g\n", wall, processor, u[NX / 2 + NX * (NY / 2 + NY * (NZ / 2))]);
  return 0;
}
