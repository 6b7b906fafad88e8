// Solves a file of square matrix games with GLOP.
// Prints the seconds inside Solve, without building the programs, and each value.
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Google.OrTools.LinearSolver;

int n = int.Parse(args[1], CultureInfo.InvariantCulture);
double[] payoffs = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(args[0])).ToArray();
var clock = new Stopwatch();
List<double> values = [];
using var parameters = new MPSolverParameters();

// Presolve only slows programs this small.
parameters.SetIntegerParam(
    MPSolverParameters.IntegerParam.PRESOLVE,
    (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF
);
foreach (double[] payoff in payoffs.Chunk(n * n))
{
    // Maximize the value, subject to Σᵢ xᵢ = 1 and Σᵢ xᵢ Aᵢⱼ ≥ value for each reply j.
    using var solver = Solver.CreateSolver("GLOP");
    Variable value = solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, "");
    Variable[] x = solver.MakeNumVarArray(n, 0, double.PositiveInfinity);
    Constraint total = solver.MakeConstraint(1, 1);
    for (int j = 0; j < n; j++)
    {
        Constraint reply = solver.MakeConstraint(0, double.PositiveInfinity);
        reply.SetCoefficient(value, -1);
        total.SetCoefficient(x[j], 1);
        for (int i = 0; i < n; i++)
        {
            reply.SetCoefficient(x[i], payoff[(i * n) + j]);
        }
    }

    solver.Objective().SetCoefficient(value, 1);
    solver.Objective().SetMaximization();
    clock.Start();
    Solver.ResultStatus status = solver.Solve(parameters);
    clock.Stop();
    values.Add(status == Solver.ResultStatus.OPTIMAL ? value.SolutionValue() : double.NaN);
}

double[] numbers = [clock.Elapsed.TotalSeconds, .. values];
Console.WriteLine(string.Join(' ', numbers.Select(number => number.ToString(CultureInfo.InvariantCulture))));
