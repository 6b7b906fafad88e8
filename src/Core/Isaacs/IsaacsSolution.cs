using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>
/// The value at each node. The residual is the largest |entry| of <see cref="IIsaacsSolver.Residuals"/>.
/// </summary>
public sealed record IsaacsSolution : Solution
{
    /// <summary>
    /// The distance to the solution of the discrete equation, estimated as the residual times the expected length of
    /// play under the controls found. It is no bound, and leaves out the error of the grid.
    /// </summary>
    public required double Error { get; init; }

    /// <summary>
    /// The best controls at each node, computed on first use: the components of both players' controls, then
    /// <c>max_drift_x</c> and <c>min_drift_x</c> for each axis x where there are such drifts. On the boundary they
    /// repeat the nearest inner node's. A solver of your own sets them, or leaves them empty.
    /// </summary>
    public IReadOnlyList<GridField> Controls
    {
        get => field ?? Policy.Value.Controls;
        init;
    }

    /// <summary>
    /// At each node, 1 where MAX stops, −1 where MIN does, and 0 elsewhere. The boundary repeats the nearest inner
    /// node. A solver of your own sets them.
    /// </summary>
    public IReadOnlyList<sbyte> Stops
    {
        get => field ?? Policy.Value.Stops;
        init;
    }

    /// <summary>
    /// The time of the values and the controls. It is 0, unless a solve with a horizon was stopped on its way there.
    /// </summary>
    public double Time { get; init; }

    /// <summary>
    /// The slices of the horizon's <see cref="TimeHorizon.KeptTimes"/>, by rising time. If a player can stop, their
    /// last control is <c>stop</c>, which is like <see cref="Stops"/>.
    /// </summary>
    public IReadOnlyList<TimeSlice> Slices { get; init; } = [];

    internal Lazy<(GridField[] Controls, sbyte[] Stops)> Policy { get; init; } = new(() => ([], []));

    /// <summary>
    /// The best choice at one inner node, which costs far less than <see cref="Policy"/>; null if a user's solver made
    /// this.
    /// </summary>
    internal Func<int, NodeChoice>? ChoiceAt { get; init; }

    /// <summary>What the solver has made sure of for small values, if the payoffs are of mixed scales.</summary>
    internal OwnScale? OwnScale { get; init; }

    /// <summary>The estimated distance of one of the values to the solution of the discrete equation.</summary>
    internal double ErrorOf(double value) => Math.Min(Error, OwnScale?.Allowance(value) ?? Error);

    /// <summary>
    /// The names in the order of <see cref="ControlLayout"/>; null for a drift that the problem lacks.
    /// </summary>
    internal static string?[] ControlNames(IsaacsProblem problem)
    {
        bool hasMaxDrift = problem.MaxDriftRadius > 0;
        bool hasMinDrift = double.IsFinite(problem.MinDriftCost);
        IEnumerable<string?> alpha = problem.Grid.Axes.Select(axis => DriftName(hasMaxDrift, "max", axis));
        IEnumerable<string?> beta = problem.Grid.Axes.Select(axis => DriftName(hasMinDrift, "min", axis));
        return [.. problem.MaxControls.Names, .. alpha, .. problem.MinControls.Names, .. beta];

        static string? DriftName(bool exists, string player, Axis axis) =>
            exists && !axis.IsDiscrete ? $"{player}_drift_{axis.Name}" : null;
    }

    internal static GridField StopField(IEnumerable<sbyte> stops) =>
        new("stop", [.. stops.Select(stop => (double)stop)]);

    /// <summary>Controls may jump, so a point has those of the nearest inner node.</summary>
    internal NodeChoice ChoiceNear(Grid grid, double[] point)
    {
        int nearest = grid.Corners(point).MaxBy(corner => corner.Weight).Node;
        return ChoiceAt!(NearestInner(grid, nearest));
    }

    /// <summary>Names a policy that is stored node by node in the order of <see cref="ControlLayout"/>.</summary>
    internal static (GridField[] Controls, sbyte[] Stops) Named(IsaacsProblem problem, double[] controls, sbyte[] stops)
    {
        int[] nearestInner = new int[problem.Grid.Count];
        for (int node = 0; node < nearestInner.Length; node++)
        {
            nearestInner[node] = NearestInner(problem.Grid, node);
        }

        string?[] names = ControlNames(problem);
        List<GridField> fields = [];
        for (int slot = 0; slot < names.Length; slot++)
        {
            if (names[slot] is { } name)
            {
                fields.Add(Field(name, slot));
            }
        }

        return ([.. fields], Array.ConvertAll(nearestInner, node => stops[node]));

        GridField Field(string name, int slot) =>
            new(name, [.. nearestInner.Select(node => controls[((long)node * names.Length) + slot])]);
    }

    private static int NearestInner(Grid grid, int node)
    {
        int inner = 0;
        for (int k = 0; k < grid.Dimension; k++)
        {
            inner += Math.Clamp(grid.Index(node, k), grid.Axes[k].FirstInner, grid.Axes[k].LastInner) * grid.Strides[k];
        }

        return inner;
    }
}
