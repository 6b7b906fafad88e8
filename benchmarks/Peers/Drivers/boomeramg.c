/* Times hypre's BoomerAMG on the five-point system of benchmarks/Models/GridSystems.cs, with b = 1, to a residual of 1e-10.
 * Arguments: the side, the cell Péclet number and a setting. Prints the seconds of set-up plus solve, and the centre value. */
#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static HYPRE_IJVector constant(int size, double value) {
    HYPRE_IJVector vector;
    HYPRE_IJVectorCreate(MPI_COMM_WORLD, 0, size - 1, &vector);
    HYPRE_IJVectorSetObjectType(vector, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(vector);
    for (int i = 0; i < size; i++) HYPRE_IJVectorSetValues(vector, 1, &i, &value);
    HYPRE_IJVectorAssemble(vector);
    return vector;
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    HYPRE_Init();
    int n = atoi(argv[1]), size = n * n, centre = n / 2 * n + n / 2;
    double peclet = atof(argv[2]), residual, value;

    HYPRE_IJMatrix matrix;
    HYPRE_IJMatrixCreate(MPI_COMM_WORLD, 0, size - 1, 0, size - 1, &matrix);
    HYPRE_IJMatrixSetObjectType(matrix, HYPRE_PARCSR);
    HYPRE_IJMatrixInitialize(matrix);
    for (int i = 0; i < size; i++) {
        int columns[5] = {i}, count = 1;
        double values[5] = {4 + 1.5 * peclet};
        if (i >= n) columns[count] = i - n, values[count++] = -1 - peclet / 2;
        if (i % n > 0) columns[count] = i - 1, values[count++] = -1 - peclet;
        if (i % n < n - 1) columns[count] = i + 1, values[count++] = -1;
        if (i + n < size) columns[count] = i + n, values[count++] = -1;
        HYPRE_IJMatrixSetValues(matrix, 1, &count, &i, columns, values);
    }
    HYPRE_IJMatrixAssemble(matrix);
    HYPRE_IJVector right = constant(size, 1), unknown = constant(size, 0);
    HYPRE_ParCSRMatrix a;
    HYPRE_ParVector b, x;
    HYPRE_IJMatrixGetObject(matrix, (void **)&a);
    HYPRE_IJVectorGetObject(right, (void **)&b);
    HYPRE_IJVectorGetObject(unknown, (void **)&x);

    HYPRE_Solver amg, krylov;
    HYPRE_BoomerAMGCreate(&amg);
    int accelerated = strstr(argv[3], "krylov") != NULL, symmetric = peclet == 0;
    if (strstr(argv[3], "classical")) {
        /* Classical coarsening and interpolation. Alone, its best smoother is forward C/F Gauss-Seidel. */
        HYPRE_BoomerAMGSetOldDefault(amg);
        HYPRE_BoomerAMGSetRelaxOrder(amg, 1);
        if (!accelerated) HYPRE_BoomerAMGSetRelaxType(amg, 3);
    }
    if (strstr(argv[3], "aggressive")) HYPRE_BoomerAMGSetAggNumLevels(amg, 1);
    HYPRE_BoomerAMGSetTol(amg, accelerated ? 0 : 1e-10);
    HYPRE_BoomerAMGSetMaxIter(amg, accelerated ? 1 : 200);

    double start = MPI_Wtime();
    if (!accelerated) {
        HYPRE_BoomerAMGSetup(amg, a, b, x);
        HYPRE_BoomerAMGSolve(amg, a, b, x);
        HYPRE_BoomerAMGGetFinalRelativeResidualNorm(amg, &residual);
    } else if (symmetric) {
        HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &krylov);
        HYPRE_ParCSRPCGSetTol(krylov, 1e-10);
        HYPRE_ParCSRPCGSetTwoNorm(krylov, 1);
        HYPRE_ParCSRPCGSetPrecond(krylov, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, amg);
        HYPRE_ParCSRPCGSetup(krylov, a, b, x);
        HYPRE_ParCSRPCGSolve(krylov, a, b, x);
        HYPRE_ParCSRPCGGetFinalRelativeResidualNorm(krylov, &residual);
    } else {
        HYPRE_ParCSRGMRESCreate(MPI_COMM_WORLD, &krylov);
        HYPRE_ParCSRGMRESSetTol(krylov, 1e-10);
        HYPRE_ParCSRGMRESSetKDim(krylov, 10);
        HYPRE_ParCSRGMRESSetMaxIter(krylov, 200);
        HYPRE_ParCSRGMRESSetPrecond(krylov, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, amg);
        HYPRE_ParCSRGMRESSetup(krylov, a, b, x);
        HYPRE_ParCSRGMRESSolve(krylov, a, b, x);
        HYPRE_ParCSRGMRESGetFinalRelativeResidualNorm(krylov, &residual);
    }
    double seconds = MPI_Wtime() - start;
    HYPRE_IJVectorGetValues(unknown, 1, &centre, &value);
    printf("%g %.17g\n", residual <= 1e-10 ? seconds : 1e9, value);
    MPI_Finalize();
}
