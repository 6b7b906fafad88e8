/* Times hypre's BoomerAMG on the five-point system of benchmarks/Models/GridSystems.cs, with b = 1, to a residual of 1e-10.
 * Arguments: the side, and the cell Péclet number. Prints the seconds of set-up plus solve, the cycles and the centre value. */
#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <stdio.h>
#include <stdlib.h>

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
    int n = atoi(argv[1]), size = n * n, cycles, centre = n / 2 * n + n / 2;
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

    /* Classical coarsening and interpolation, C/F Gauss-Seidel, V(1,1). */
    HYPRE_Solver solver;
    HYPRE_BoomerAMGCreate(&solver);
    HYPRE_BoomerAMGSetOldDefault(solver);
    HYPRE_BoomerAMGSetRelaxType(solver, 3);
    HYPRE_BoomerAMGSetRelaxOrder(solver, 1);
    HYPRE_BoomerAMGSetTol(solver, 1e-10);
    HYPRE_BoomerAMGSetMaxIter(solver, 200);
    double start = MPI_Wtime();
    HYPRE_BoomerAMGSetup(solver, a, b, x);
    HYPRE_BoomerAMGSolve(solver, a, b, x);
    double seconds = MPI_Wtime() - start;
    HYPRE_BoomerAMGGetNumIterations(solver, &cycles);
    HYPRE_BoomerAMGGetFinalRelativeResidualNorm(solver, &residual);
    HYPRE_IJVectorGetValues(unknown, 1, &centre, &value);
    printf("%g %d %.17g\n", seconds, cycles, value);
    MPI_Finalize();
    return residual <= 1e-10 ? 0 : 1;
}
