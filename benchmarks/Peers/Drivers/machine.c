/* Prints four rates a second: on two threads, the bytes of STREAM's triad, the bytes of a sparse product with ten scattered
 * columns a row, and fused multiply-adds; and on one, the bytes of memory that is touched for the first time. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

enum { LENGTH = 40000000, STATES = 100000, AHEAD = 256, CHAINS = 12, STEPS = 100000000 };

#ifdef __AVX512F__
typedef double lanes __attribute__((vector_size(64)));
#else
typedef double lanes __attribute__((vector_size(32)));
#endif

static double least(double seconds, double start) { return omp_get_wtime() - start < seconds ? omp_get_wtime() - start : seconds; }

int main(void) {
    double *a = calloc(LENGTH, 8), *b = calloc(LENGTH + AHEAD + 8, 8), *c = calloc(LENGTH, 8), triad = 1e9, gather = 1e9, sum = 0, start = omp_get_wtime();
    int *columns = calloc(LENGTH + AHEAD, 4);
    for (long i = 0; i < LENGTH; i++) b[i] = c[i] = 1;
    double fresh = omp_get_wtime() - start;
    for (long i = 0; i < LENGTH; i++) columns[i] = rand() % STATES;
    for (int round = 0; round < 8; round++) {
        start = omp_get_wtime();
#pragma omp parallel for num_threads(2)
        for (long i = 0; i < LENGTH; i++) a[i] = b[i] + 3 * c[i];
        triad = least(triad, start);

        start = omp_get_wtime();
#pragma omp parallel for num_threads(2)
        for (long i = 0; i < LENGTH; i += 10) {
            double row = 0;
            __builtin_prefetch(b + i + AHEAD), __builtin_prefetch(b + i + AHEAD + 8), __builtin_prefetch(columns + i + AHEAD);
            for (int k = 0; k < 10; k++) row += b[i + k] * c[columns[i + k]];
            a[i / 10] = row;
        }
        gather = least(gather, start);
    }

    start = omp_get_wtime();
#pragma omp parallel num_threads(2) reduction(+ : sum)
    {
        lanes x[CHAINS], factor = (lanes){0} + a[7] / 11;
        for (int k = 0; k < CHAINS; k++) x[k] = factor + (double)k;
        for (int step = 0; step < STEPS; step++)
            for (int k = 0; k < CHAINS; k++) x[k] = x[k] * factor + 1;
        for (int k = 0; k < CHAINS; k++) sum += x[k][0] + x[k][sizeof(lanes) / 8 - 1];
    }

    printf("%g %g %g %g %g\n", 24.0 * LENGTH / triad, 12.0 * LENGTH / gather, 2.0 * CHAINS * STEPS * sizeof(lanes) / 8 / (omp_get_wtime() - start), 16.0 * LENGTH / fresh, sum);
}
