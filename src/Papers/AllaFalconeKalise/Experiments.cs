using System.Globalization;
using StochasticGames.Control;
using static StochasticGames.Control.ControlMethod;

namespace StochasticGames.Papers.AllaFalconeKalise;

/// <summary>
/// Tables 5.1 to 5.11, and the figures. notes.md says how the settings that the paper leaves out were chosen.
/// </summary>
internal static class Experiments
{
    private const string Citation =
        "A. Alla, M. Falcone and D. Kalise, An efficient policy iteration algorithm for dynamic programming equations, "
        + "SIAM Journal on Scientific Computing 37 (2015)";

    /// <summary>The paper's stopping rule: ‖Vᵏ⁺¹ − Vᵏ‖∞ &lt; Δx²/5.</summary>
    public static ControlOptions PaperOptions { get; } = new() { Threshold = 0.2, Start = 0 };

    public static Paper Paper { get; } =
        new(
            "alla-falcone-kalise",
            Citation,
            nameof(AllaFalconeKalise),
            [.. InfiniteHorizon(), .. MinimumTime(), .. Figures()]
        );

    /// <summary>Tests 1 to 3.</summary>
    private static IEnumerable<Experiment> InfiniteHorizon()
    {
        var test1 = new MethodTable(Start: 0, CoarseThreshold: 10)
        {
            Methods = [ValueIteration, PolicyIteration, Accelerated, Monotone, GaussSeidel],
        };
        var test2 = new MethodTable(Start: 3.5, CoarseThreshold: 0.2)
        {
            Methods = [ValueIteration, PolicyIteration, Accelerated, Monotone],
        };
        var test3 = new MethodTable(Start: 0, CoarseThreshold: 5);

        // The paper gave up on value iteration on the finest grid, and prints no count.
        MethodTable test3Finest = test3 with { Methods = [PolicyIteration, Accelerated] };
        double[] discountRates = [1, 0.1, 0.01, 0.001];
        return
        [
            .. test1.Rows("5.1", nodes => Problems.Test1(nodes), quick: [81, 161], slow: [321]),
            .. discountRates.Select(rate => DiscountRateRow(test1, rate)),
            .. test2.Rows("5.3", nodes => Problems.VanDerPol(nodes, courant: 0.15), quick: [], slow: [81, 161, 321]),
            .. test3.Rows("5.4", Problems.Dubins, quick: [], slow: [41, 81]),
            .. test3Finest.Rows("5.4", Problems.Dubins, quick: [], slow: [161]),
        ];
    }

    private static Experiment DiscountRateRow(MethodTable table, double rate)
    {
        string lambda = rate.ToString(CultureInfo.InvariantCulture);
        return new Experiment("5.2", $"λ = {lambda}", engine =>
            table.Row(engine, $"λ={lambda}", Problems.Test1(nodes: 321, rate, controls: 2))
        );
    }

    /// <summary>Tests 4 to 8, and the heat equation.</summary>
    private static IEnumerable<Experiment> MinimumTime()
    {
        var pointTarget = new MethodTable(Start: 1, CoarseThreshold: 10) { MeshRatio = 4 };
        var test5 = new MethodTable(Start: 1, CoarseThreshold: 10);
        var test7 = new MethodTable(Start: 1, CoarseThreshold: 1);
        var test8 = new MethodTable(Start: 0, CoarseThreshold: 2);
        var heat = new MethodTable(Start: 0, CoarseThreshold: 0.2);
        return
        [
            .. pointTarget.Rows("5.5", nodes => Problems.Test4(nodes), quick: [41], slow: [81, 161]),
            new Experiment("5.6", "41²", ErrorTable.FirstRow),
            new Experiment("5.6", "81² to 321², with the rates", ErrorTable.FinerRows) { IsLong = true },
            .. test5.Rows("5.7", Problems.Test5, quick: [], slow: [64, 128, 256, 512]),
            .. pointTarget.Rows("5.8", Problems.Test6, quick: [], slow: [41, 81]),
            .. test7.Rows("5.9", Problems.Test7, quick: [], slow: [61, 121]),
            .. test8.Rows("5.10", Problems.Test8, quick: [], slow: [21, 41]),
            .. heat.Rows("5.11", nodes => HeatControl.Model.Problem(nodes), quick: [], slow: [21, 41, 81]),
        ];
    }

    private static IEnumerable<Experiment> Figures() =>
        [
            new("reduced-model", "equation (5.2)", _ => HeatControl.ReducedModel()),
            new("heat-control", "Figure 5.5", HeatControl.Figure),
            new("figures", "3.1 to 3.3 and 5.1", Studies.Run),
        ];
}
