using StochasticGames.Finite;
using StochasticGames.Isaacs;

namespace StochasticGames.Verification.Oracles;

/// <summary>
/// The finite game that the upwind scheme defines for finite controls, built with none of the engines' code. Under a
/// horizon it has a state for each node and slice, and moves on to the next slice at the rate 1/Δt. The states of time
/// 0 come first, in the order of the nodes.
/// </summary>
internal static class IsaacsChain
{
    public static MarkovGame Game(IsaacsProblem problem)
    {
        var rules = new GameRules
        {
            Criterion = Criterion.Total,
            Moves = Moves.MaxFirst,
            Substochastic = true,
        };
        var builder = new GameBuilder(rules);
        for (int slice = 0; slice <= (problem.Horizon?.Steps ?? 0); slice++)
        {
            IsaacsProblem now = problem.AtTime?.Invoke(problem.Horizon!.TimeOf(slice)) ?? problem;
            for (int node = 0; node < problem.Grid.Count; node++)
            {
                AddState(builder, now with { Horizon = problem.Horizon }, slice, node);
            }
        }

        return builder.Build();
    }

    /// <summary>The coefficients at a node, under the controls with these numbers.</summary>
    public static Coefficients At(IsaacsProblem problem, int node, int a = 0, int b = 0)
    {
        var coefficients = new Coefficients(
            new double[Coefficients.Count(problem.Grid.Dimension)],
            new double[problem.CorrelatedAxes.Count]
        );
        problem.Dynamics(problem.Grid.Point(node), problem.MaxControls[a], problem.MinControls[b], coefficients);
        return coefficients;
    }

    private static void AddState(GameBuilder builder, IsaacsProblem problem, int slice, int node)
    {
        string state = Name(slice, node);
        double[] x = problem.Grid.Point(node);
        if (slice == problem.Horizon?.Steps)
        {
            double atLeast = Math.Max(problem.Horizon.Terminal(x), problem.MaxStop?.Invoke(x) ?? double.MinValue);
            builder.Add(state, "end", Math.Min(atLeast, problem.MinStop?.Invoke(x) ?? double.MaxValue));
            return;
        }

        if (problem.Grid.IsBoundary(node))
        {
            builder.Add(state, "leave", problem.Boundary(x));
            return;
        }

        builder.Stop(state, problem.MaxStop?.Invoke(x), problem.MinStop?.Invoke(x));
        for (int a = 0; a < problem.MaxControls.Count; a++)
        {
            for (int b = 0; b < problem.MinControls.Count; b++)
            {
                AddStep(builder, problem, slice, node, a, b);
            }
        }
    }

    /// <summary>The chain jumps to each neighbour, or is discounted away, in proportion to the rates.</summary>
    private static void AddStep(GameBuilder builder, IsaacsProblem problem, int slice, int node, int a, int b)
    {
        Coefficients c = At(problem, node, a, b);
        if (ChainJumps.LeadsOut(problem.Grid, node, c))
        {
            return;
        }

        List<(string State, double Rate)> jumps =
        [
            .. ChainJumps.From(problem, node, c).Select(jump => (Name(slice, jump.Node), jump.Rate)),
        ];
        if (problem.Horizon is { } horizon)
        {
            jumps.Add((Name(slice + 1, node), 1 / horizon.Step));
        }

        double total = jumps.Sum(jump => jump.Rate) + c.DiscountRate;
        builder.Add(
            Name(slice, node),
            $"{a}",
            $"{b}",
            c.Reward / total,
            [.. jumps.Select(jump => (jump.State, jump.Rate / total))]
        );
    }

    private static string Name(int slice, int node) => $"{node} at {slice}";
}
