using StochasticGames.Control;
using StochasticGames.Grids;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Control;

/// <summary>
/// The scheme (2.6) of Alla, Falcone and Kalise over a finite horizon, which the paper does not treat. From the
/// terminal value Vᴺ it goes back by
/// <code>Vⁿᵢ = min over a of max over b of { Δt·g(xᵢ, a, b, tₙ) + β·I[Vⁿ⁺¹](xᵢ + Δt·f(xᵢ, a, b, tₙ)) },</code>
/// which is then brought between the payments for stopping.
/// <para>
/// Notation: as in <see cref="Scheme"/>, with the opponent's reply b and tₙ = nΔt. W is the overshoot of
/// <see cref="Stage"/>, and d(x) the distance outside the box, which is negative inside. Without a boundary value
/// <code>Wⁿᵢ = max(d(xᵢ), min over a of max over b of I[Wⁿ⁺¹](foot)),   Wᴺ = d,</code>
/// and a control is allowed if no reply leads to a positive overshoot. If there is none, those with the least are.
/// </para>
/// <para>Guarantee: W does not depend on V, so a step is monotone in V, and enlarges no difference.</para>
/// </summary>
internal sealed class BackwardSteps(FiniteHorizonProblem problem, CancellationToken cancellation) : IBackwardSteps
{
    private readonly Grid grid = problem.Grid;
    private readonly double dt = problem.Horizon.Step;
    private readonly double beta = Math.Exp(-problem.DiscountRate * problem.Horizon.Step);

    public void Run(HorizonProgress progress)
    {
        grid.RequireMemory(progress.BytesPerNode);
        Stage stage = Terminal();
        while (!progress.ShouldStop(stage))
        {
            stage = Before(stage);
        }
    }

    public Stage Terminal()
    {
        Stage stage = NewStage(problem.Horizon.Steps);
        for (int i = 0; i < grid.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] x = grid.Point(i);
            stage.V[i] = problem.TerminalAt(x);
            stage.Overshoot?[i] = D(x);
        }

        return stage;
    }

    public Stage Before(Stage later)
    {
        Stage stage = NewStage(later.Step - 1);
        FiniteHorizonProblem now = problem.AtStep(stage.Step);
        FiniteHorizonProblem next = problem.Boundary is null ? now : problem.AtStep(later.Step);
        for (int i = 0; i < grid.Count; i++)
        {
            double[] x = grid.Point(i);
            if (problem.Boundary is not null && grid.IsBoundary(i))
            {
                stage.V[i] = now.BoundaryAt(x);
                continue;
            }

            Prospect[] prospects =
            [
                .. Enumerable.Range(0, problem.Pairs.Count).Select(pair => Step(now, next, later, x, pair)),
            ];
            double allowed = 0;
            if (stage.Overshoot is not null)
            {
                double least = MinMax(prospects, prospect => prospect.Overshoot).Overshoot;
                stage.Overshoot[i] = Math.Max(D(x), least);
                allowed = Math.Max(0, least);
            }

            Prospect best = MinMax(prospects, prospect => prospect.ValueWithin(allowed));
            double goingOn = best.ValueWithin(allowed);
            (double maxStop, double minStop) = now.StopsAt(x);
            stage.V[i] = Math.Clamp(goingOn, maxStop, minStop);
            stage.Policy[i] = Stage.Entry(best.Pair, goingOn, stage.V[i]);
        }

        return stage;
    }

    private Stage NewStage(int step)
    {
        double[]? w = problem.MayBeInfeasible ? new double[grid.Count] : null;
        return new Stage(
            step,
            new double[grid.Count],
            w,
            [.. Enumerable.Repeat(ControlSolution.NoControl, grid.Count)]
        );
    }

    /// <summary>
    /// The term in braces for one pair. A foot outside the box pays the boundary value, or is moved onto it.
    /// </summary>
    private Prospect Step(FiniteHorizonProblem now, FiniteHorizonProblem next, Stage later, double[] x, int pair)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] f = new double[x.Length];
        now.Rates(x, pair, f);
        double[] foot = Plus(x, f, dt);
        double cost = dt * now.CostAt(x, pair);
        if (problem.Boundary is not null && !grid.Contains(foot))
        {
            return new Prospect(pair, cost + (beta * next.BoundaryAt(grid.Wrapped(foot))), Overshoot: 0);
        }

        List<Corner> corners = Interpolation.Weights(grid, foot);
        double overshoot = Math.Max(0, D(foot));
        if (later.Overshoot is not null)
        {
            overshoot += Interpolation.WeightedSum(corners, later.Overshoot);
        }

        return new Prospect(pair, cost + (beta * Interpolation.WeightedSum(corners, later.V)), overshoot);
    }

    private Prospect MinMax(Prospect[] prospects, Func<Prospect, double> number) =>
        prospects.Chunk(problem.Replies).Select(replies => replies.MaxBy(number)!).MinBy(number)!;

    /// <summary>d(x), in widths of the box.</summary>
    private double D(double[] x)
    {
        double d = double.NegativeInfinity;
        for (int k = 0; k < x.Length; k++)
        {
            Axis axis = grid.Axes[k];
            if (!axis.Periodic)
            {
                d = Math.Max(d, Math.Max(axis.From - x[k], x[k] - axis.To) / (axis.To - axis.From));
            }
        }

        return d;
    }

    private sealed record Prospect(int Pair, double Value, double Overshoot)
    {
        public double ValueWithin(double allowed) =>
            Overshoot <= allowed + Stage.Slack ? Value : double.PositiveInfinity;
    }
}
