using StochasticGames.Grids;
using StochasticGames.Isaacs;

namespace StochasticGames.GridErrors;

internal sealed class SolvedIsaacs(IsaacsProblem problem, IsaacsSolution solution, IsaacsOptions options)
    : SolvedGrid(problem, solution)
{
    private readonly IsaacsProblem problem = problem;
    private readonly IsaacsSolution solution = solution;

    /// <summary>
    /// Where there is no drift, the upwind scheme is of second order too. Time steps are of first order.
    /// </summary>
    public override double FormalOrder => problem.Horizon is null ? 2 : 1;

    public override double? ControlsPerNode =>
        (double)problem.MaxControls.Count * problem.MinControls.Count * (problem.Horizon?.Steps ?? 1);

    public override Quantity Value => new(Grid, x => Grid.Interpolate(solution.Values.AsSpan(), x), solution.ErrorOf);

    public override double[] DataAt(double[] x, int turn)
    {
        int max = turn % problem.MaxControls.Count;
        int min = turn / problem.MaxControls.Count % problem.MinControls.Count;
        double[] coefficients = new double[problem.CoefficientCount];
        IsaacsProblem now = problem.Horizon is { } horizon ? problem.At(horizon.TimeOf(turn % horizon.Steps)) : problem;
        now.Dynamics(x, problem.MaxControls[max], problem.MinControls[min], problem.View(coefficients));
        double terminal = problem.Horizon?.Terminal(x) ?? 0;
        return
        [
            .. coefficients,
            BoundaryBeside(now, x, turn),
            now.MaxStop?.Invoke(x) ?? 0,
            now.MinStop?.Invoke(x) ?? 0,
            terminal,
        ];
    }

    public override Quantity? Control(string name)
    {
        int index = Array.IndexOf(IsaacsSolution.ControlNames(problem), name);
        bool isListed = problem.MaxControls.Names.Contains(name) || problem.MinControls.Names.Contains(name);
        return isListed
            ? null
            : new Quantity(Grid, x => solution.ChoiceNear(Grid, x).Controls[index], _ => solution.Error / Grid.Step);
    }

    public override SolvedGrid? SolveOn(Engine engine, GridProblem other, CancellationToken cancellation)
    {
        var equation = (IsaacsProblem)other;
        if (equation.Horizon is not null)
        {
            if (HorizonOf(equation) is not { } horizon)
            {
                return null;
            }

            equation = equation with { Horizon = horizon };
        }

        var plain = new IsaacsOptions
        {
            Method = other.Grid.Count > Grid.Count ? default : options.Method,
            Threads = options.Threads,
            Tolerance = CoarseTolerance,
        };
        return new SolvedIsaacs(equation, engine.Isaacs.Solve(equation, plain, cancellation), plain);
    }

    /// <summary>The boundary value on the face whose turn it is; 0 if no value is given there.</summary>
    private double BoundaryBeside(IsaacsProblem now, double[] x, int turn)
    {
        int face = turn % (2 * Grid.Dimension);
        Axis axis = Grid.Axes[face / 2];
        bool isGiven = int.IsEvenInteger(face) ? axis.HasLowerBoundary : axis.HasUpperBoundary;
        return isGiven ? now.Boundary(NarrowFeatures.OnFace(Grid, x, turn)) : 0;
    }
}
