using System.Numerics;
using StochasticGames.Grids;

namespace StochasticGames.GridErrors;

/// <summary>Chooses the other grids of a <see cref="GridStudy"/>, and solves on them.</summary>
internal sealed class GridLadder(
    Engine engine,
    SolvedGrid given,
    Func<Grid, GridProblem> problemOn,
    CancellationToken cancellation
)
{
    /// <summary>
    /// Each grid is twice as coarse as the last. An axis of fewer than four cells says nothing of the continuous
    /// problem.
    /// </summary>
    private static readonly Spacing Wide = new(Ratio: 2, LeastCells: 4);

    /// <summary>
    /// For where those grids are refused. Closer grids magnify whatever is erratic, so they must be finer.
    /// </summary>
    private static readonly Spacing Close = new(Ratio: 1.4, LeastCells: 8);

    /// <summary>
    /// The cells of a grid may miss the wanted number by this factor, for the sake of more shared nodes.
    /// </summary>
    private const double Latitude = 1.26;

    /// <summary>Keeps the search short on an axis of millions.</summary>
    private const int MostMissedCells = 1000;

    /// <summary>
    /// A grid may be refused because its nodes miss a target. Others of about its size then get their turn.
    /// </summary>
    private const int Attempts = 3;

    /// <summary>
    /// The second changes the parity of the cells, or an edge near the centre would snap alike on every grid.
    /// </summary>
    private static readonly Witness[] CoarserWitnesses =
    [
        new(Ratio: 1.62, KeepsParity: true),
        new(Ratio: 2.41, KeepsParity: false),
    ];

    /// <summary>A finer witness is affordable on one axis, and sees what lies within a cell.</summary>
    private static readonly Witness FinerWitness = new(Ratio: 1 / 7.38, KeepsParity: true);

    /// <summary>With these limits a finer witness takes a fraction of a second.</summary>
    private const int MostFinerNodes = 8000;

    private const int MostFinerControls = 300_000;

    /// <summary>Within this distance of the wanted number of cells, one shares few nodes with the given grid.</summary>
    private const int WitnessLatitude = 4;

    /// <summary>A short axis has less latitude, so that its step stays near the wanted one.</summary>
    private const int CellsPerLatitude = 8;

    /// <summary>
    /// Why a coarser solve did not converge, or null. It may have taken long, so no other is tried after it.
    /// </summary>
    public GridError? Failure { get; private set; }

    /// <returns>Null if there are no two coarser grids that can be solved.</returns>
    public CoarserGrids? Solve() => Solve(Wide) ?? (Failure is null ? Solve(Close) : null);

    /// <summary>
    /// Solves on witnesses: grids that share few nodes with the given one. An edge or a jump that snaps to the same
    /// node on all the other grids snaps elsewhere on these. Those that are refused or do not converge are left out.
    /// </summary>
    public SolvedGrid[] SolveWitnesses()
    {
        if (CanAffordFiner() && SolveWitness(FinerWitness) is { } finer)
        {
            return [finer];
        }

        return [.. CoarserWitnesses.Select(SolveWitness).OfType<SolvedGrid>()];
    }

    private SolvedGrid? SolveWitness(Witness witness)
    {
        try
        {
            var grid = new Grid(given.Grid.Axes.Select(axis => WithCells(axis, WitnessCells(axis, witness))));
            SolvedGrid? solved = given.SolveOn(engine, given.ForWitness(problemOn(grid)), cancellation);
            return solved is { Solution.Converged: true } ? solved : null;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private bool CanAffordFiner()
    {
        double nodes = given.Grid.Count / FinerWitness.Ratio;
        return given.Grid.ContinuousAxes.Length == 1
            && nodes <= MostFinerNodes
            && nodes * given.ControlsPerNode <= MostFinerControls;
    }

    private static int WitnessCells(Axis axis, Witness witness)
    {
        int wanted = (int)Math.Round(axis.Cells / witness.Ratio);
        int latitude = Math.Min(WitnessLatitude, 1 + (wanted / CellsPerLatitude));
        return Enumerable
            .Range(wanted - latitude, (2 * latitude) + 1)
            .Where(cells => int.IsEvenInteger(axis.Cells - cells) == witness.KeepsParity)
            .OrderBy(cells => (int)BigInteger.GreatestCommonDivisor(cells, axis.Cells))
            .ThenBy(cells => Math.Abs(cells - wanted))
            .First();
    }

    private CoarserGrids? Solve(Spacing spacing)
    {
        if (Next(given.Grid, spacing) is { } middle && Next(middle.Grid, spacing) is { } coarse)
        {
            return new CoarserGrids(middle, coarse);
        }

        return null;
    }

    private SolvedGrid? Next(Grid last, Spacing spacing)
    {
        int[][] choices = [.. given.Grid.Axes.Zip(last.Axes, (axis, before) => Choices(axis, before.Cells, spacing))];
        if (choices.Any(cells => cells.Length == 0))
        {
            return null;
        }

        int attempts = Math.Min(Attempts, choices.Max(cells => cells.Length));
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            IEnumerable<Axis> axes = given.Grid.Axes.Zip(choices, (axis, cells) =>
                WithCells(axis, cells[Math.Min(attempt, cells.Length - 1)])
            );
            try
            {
                SolvedGrid? solved = given.SolveOn(engine, problemOn(new Grid(axes)), cancellation);
                if (solved is { Solution.Converged: false })
                {
                    bool isCancelled = solved.Solution.Status == SolveStatus.Cancelled;
                    Failure = isCancelled ? GridError.Cancelled : GridError.CoarserNotConverged;
                    return null;
                }

                return solved;
            }
            catch (InvalidInputException)
            {
                // This grid is refused, and the next may not be.
            }
        }

        return null;
    }

    /// <summary>
    /// The numbers of cells to try, best first. Targets and kinks tend to lie at the centre, so that is a node just if
    /// it is one of the given grid. Then come the grids that share most nodes with it.
    /// </summary>
    private static int[] Choices(Axis axis, int cellsBefore, Spacing spacing)
    {
        if (axis.IsDiscrete)
        {
            return [axis.Cells];
        }

        double wanted = cellsBefore / spacing.Ratio;
        double latitude = Math.Pow(Latitude, Math.Log2(spacing.Ratio));
        int least = (int)
            Math.Ceiling(Math.Max(spacing.LeastCells, Math.Max(wanted / latitude, wanted - MostMissedCells)));
        int most = (int)Math.Min(wanted * latitude, wanted + MostMissedCells);
        return
        [
            .. Enumerable
                .Range(least, Math.Max(0, most - least + 1))
                .OrderBy(cells => (axis.Cells - cells) % 2)
                .ThenByDescending(cells => (int)BigInteger.GreatestCommonDivisor(cells, axis.Cells))
                .ThenBy(cells => Math.Abs(cells - wanted))
                .Take(Attempts),
        ];
    }

    private static Axis WithCells(Axis axis, int cells) => axis.WithNodes(axis.Periodic ? cells : cells + 1);

    private sealed record Spacing(double Ratio, int LeastCells);

    /// <param name="Ratio">Its step, in steps of the given grid; far from any ratio of small numbers.</param>
    /// <param name="KeepsParity">Whether the centre is a node just if it is one of the given grid.</param>
    private sealed record Witness(double Ratio, bool KeepsParity);
}

internal sealed record CoarserGrids(SolvedGrid Middle, SolvedGrid Coarse);
