/* The WENO5-JS right side of u_t + u_x = 0 on a periodic grid, in plain C. Compile with -DN=cells. With -DSHARED the
   weights share one division, as in the product. Arguments: evaluations, and the number of timed repeats. Prints the
   least seconds of wall and of processor time, and a value. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double square(double x) { return x * x; }

static inline double face(double a, double b, double c, double d, double e) {
  const double s0 = square(1e-6 + 13.0 / 12 * square(a - 2 * b + c) + 0.25 * square(a - 4 * b + 3 * c));
  const double s1 = square(1e-6 + 13.0 / 12 * square(b - 2 * c + d) + 0.25 * square(b - d));
  const double s2 = square(1e-6 + 13.0 / 12 * square(c - 2 * d + e) + 0.25 * square(3 * c - 4 * d + e));
#ifdef SHARED
  const double w0 = 0.1 * s1 * s2, w1 = 0.6 * s0 * s2, w2 = 0.3 * s0 * s1;
#else
  const double w0 = 0.1 / s0, w1 = 0.6 / s1, w2 = 0.3 / s2;
#endif
  return (w0 * (2 * a - 7 * b + 11 * c) + w1 * (5 * c - b + 2 * d) + w2 * (2 * c + 5 * d - e)) / (6 * (w0 + w1 + w2));
}

__attribute__((noinline)) void right_side(double *restrict rate, double *restrict flux, double *restrict u) {
  for (long k = 0; k < 3; k++) {
    u[-1 - k] = u[N - 1 - k];
    u[N + k] = u[k];
  }
  for (long j = -1; j < N; j++) flux[j] = face(u[j - 2], u[j - 1], u[j], u[j + 1], u[j + 2]);
  for (long j = 0; j < N; j++) rate[j] = N * (flux[j - 1] - flux[j]);
}

static double now(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double *array(void) { return (double *)calloc(N + 16, sizeof(double)) + 8; }

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  const long evaluations = atol(argv[1]), repeats = atol(argv[2]);
  double *u = array(), *flux = array(), *rate = array();
  for (long j = 0; j < N; j++) u[j] = sin(j);
  double wall = INFINITY, processor = INFINITY;
  for (long repeat = 0; repeat < repeats; repeat++) {
    const double began = now(CLOCK_MONOTONIC), used = now(CLOCK_PROCESS_CPUTIME_ID);
    for (long n = 0; n < evaluations; n++) right_side(rate, flux, u);
    wall = fmin(wall, now(CLOCK_MONOTONIC) - began);
    processor = fmin(processor, now(CLOCK_PROCESS_CPUTIME_ID) - used);
  }
  printf("%g %g %.17g\n", wall, processor, rate[N / 2]);
  return 0;
}
