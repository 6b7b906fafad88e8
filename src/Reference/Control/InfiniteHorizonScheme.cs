using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Reference.Control;

/// <summary>
/// The scheme (2.6) of Alla, Falcone and Kalise, for a discounted running cost. If the problem has a boundary value,
/// that is V on the surface of the box and beyond it. If not, a step out of the box is forbidden.
/// </summary>
internal sealed class InfiniteHorizonScheme(ControlSettings settings, Grid grid, double dt) : Scheme(settings, grid, dt)
{
    public override bool MustStayInBox => Problem.Boundary is null;

    private InfiniteHorizonProblem Problem => (InfiniteHorizonProblem)Settings.Problem;

    public override double StepCost(double[] x, int a) => Dt * Problem.CostAt(x, a);

    public override Option? Given(int i, double[] x)
    {
        if (Problem.Boundary is not null && Grid.IsBoundary(i))
        {
            return Option.Given(Problem.BoundaryAt(x));
        }

        return null;
    }

    public override Option Step(int i, double[] x, int a)
    {
        double[] foot = Foot(x, a);
        if (Grid.Contains(foot))
        {
            return new Option(a, StepCost(x, a), Interpolation.Scaled(Beta, Interpolation.Weights(Grid, foot)));
        }

        if (MustStayInBox)
        {
            return new Option(a, double.PositiveInfinity, Next: []) { Escapes = true };
        }

        return new Option(a, StepCost(x, a) + (Beta * Problem.BoundaryAt(Grid.Wrapped(foot))), Next: []);
    }

    public override Scheme On(Grid coarseGrid, double coarseDt, CancellationToken cancellation) =>
        new InfiniteHorizonScheme(Settings, coarseGrid, coarseDt);
}
