using System.Collections.Immutable;
using System.Runtime.InteropServices;
using StochasticGames.Finite;
using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>
/// The value, or the time, at each node. It is infinite where the target cannot be reached or the state cannot be kept
/// inside. A solve that was cancelled or met its iteration limit claims neither, and has NaN where it has no value yet.
/// The residual is ‖TV − V‖∞, for minimum time as a time. With a finite horizon, values and controls are those of time
/// 0.
/// </summary>
public sealed record ControlSolution : Solution
{
    /// <summary>In a policy, stands for the control of a node that has nothing to choose.</summary>
    internal const int NoControl = -1;

    /// <summary>
    /// In corners read, about a tenth of a second: whoever cancelled a solve is not kept waiting for its trajectory.
    /// </summary>
    private const long WorkAfterCancellation = 4_000_000;

    /// <summary>Begins the result of a solver of your own.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="fixedPoint">
    /// The fixed point of <see cref="IControlSolver.Apply"/>, from which the feedback follows.
    /// </param>
    /// <exception cref="InvalidInputException">The problem is unusable.</exception>
    public ControlSolution(ControlProblem problem, ReadOnlySpan<double> fixedPoint)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Problem = problem;
        Feedback = Feedback.OfFixedPoint(problem, fixedPoint.ToArray());
        Policy = new Lazy<int[]>(Feedback.Policy);
    }

    /// <param name="problem">The problem.</param>
    /// <param name="feedback">Null if the solve was cancelled before it had any values.</param>
    /// <param name="policy">Gives each node's control; null if the solve was cancelled before it had any.</param>
    internal ControlSolution(ControlProblem problem, Feedback? feedback, Func<int[]>? policy)
    {
        Problem = problem;
        Feedback = feedback;
        Policy = new Lazy<int[]>(policy ?? (() => [.. Enumerable.Repeat(NoControl, problem.Grid.Count)]));
    }

    /// <summary>
    /// No finite value is further from the scheme's fixed point. The error of the grid and the time step comes on top.
    /// </summary>
    public required double ErrorBound { get; init; }

    /// <summary>The Δt that was used; NaN if the solve was cancelled before it chose one.</summary>
    public double TimeStep => Problem.TimeHorizon?.Step ?? Settings?.TimeStep ?? Problem.TimeStep ?? double.NaN;

    /// <summary>How many of the iterations were on a coarse mesh.</summary>
    public int CoarseIterations { get; init; }

    /// <summary>
    /// Each component of the best control at each node, and then of the opponent's best reply; NaN where there is none.
    /// They are computed on first use.
    /// </summary>
    public IReadOnlyList<GridField> Controls => Components(Problem.Pairs, Policy.Value, Values.AsSpan());

    /// <summary>
    /// At each node, 1 where the opponent stops at time 0, −1 where the controller does, and 0 elsewhere. It is empty
    /// unless a finite horizon allows stopping.
    /// </summary>
    public IReadOnlyList<sbyte> Stops { get; init; } = [];

    /// <summary>The solution at the kept times of a finite horizon, by rising time.</summary>
    public IReadOnlyList<TimeSlice> Slices { get; init; } = [];

    /// <summary>Whether the solve was cancelled or met its iteration limit.</summary>
    internal bool IsCutShort => CutsShort(Status);

    /// <summary>Null if the solve was cancelled before it had any values.</summary>
    internal ControlSettings? Settings => Feedback?.Settings;

    /// <summary>Null unless huge values stand beside ordinary ones.</summary>
    internal OwnError? OwnError { get; init; }

    /// <summary>Null unless a finite horizon was solved back to time 0. There is then no other feedback.</summary>
    internal Timeline? Timeline { get; init; }

    private ControlProblem Problem { get; }

    private Feedback? Feedback { get; }

    private Lazy<int[]> Policy { get; }

    /// <summary>
    /// The value at any point of the box, from the nodes around it that have one and that no obstacle hides.
    /// </summary>
    /// <param name="point">A coordinate for each axis. A periodic one may lie outside its axis's range.</param>
    /// <returns>
    /// The value or the time; infinite if there is none, and NaN if a solve that was cut short has none yet.
    /// </returns>
    /// <exception cref="InvalidInputException">
    /// The point is outside the box, or has too many or too few coordinates.
    /// </exception>
    public double ValueAt(params ReadOnlySpan<double> point)
    {
        Problem.Grid.Check(point);
        double value = Timeline?.ValueAt(point) ?? Feedback?.ValueAt(Values, point) ?? double.NaN;
        return IsCutShort && double.IsInfinity(value) ? double.NaN : value;
    }

    /// <summary>The feedback control at any point: the one that is best for one time step.</summary>
    /// <param name="point">A coordinate for each axis. A periodic one may lie outside its axis's range.</param>
    /// <returns>
    /// Its components and then those of the opponent's reply; empty where there is nothing to choose.
    /// </returns>
    /// <exception cref="InvalidInputException">
    /// The point is outside the box, or has too many or too few coordinates.
    /// </exception>
    public ImmutableArray<double> ControlAt(params ReadOnlySpan<double> point)
    {
        if (!double.IsFinite(ValueAt(point)))
        {
            return [];
        }

        if (Timeline is not null)
        {
            return Timeline.DecisionAt(point) is { Stopper: null } decision ? [.. Problem.Pairs[decision.Pair]] : [];
        }

        if (Feedback!.HasEnded(point))
        {
            return [];
        }

        Move? move = new Steering(Feedback).Best(point.ToArray());
        return move is not null ? [.. Problem.Pairs[move.Control]] : [];
    }

    /// <summary>
    /// Who stops at a point at time 0 of a finite horizon: the controller is MIN, and the opponent MAX.
    /// </summary>
    /// <param name="point">A coordinate for each axis. A periodic one may lie outside its axis's range.</param>
    /// <returns>Null if play goes on, or there is nothing to choose.</returns>
    /// <exception cref="InvalidInputException">
    /// The point is outside the box, or has too many or too few coordinates.
    /// </exception>
    public Player? StopperAt(params ReadOnlySpan<double> point) =>
        double.IsFinite(ValueAt(point)) ? Timeline?.DecisionAt(point)?.Stopper : null;

    /// <summary>
    /// Follows the feedback from a point, with the scheme's own time step. For a finite horizon it starts at time 0,
    /// and takes as long as a few solves, since the slices are computed again.
    /// </summary>
    /// <param name="start">The first state, with a coordinate for each axis.</param>
    /// <returns>The path, its cost, and why it ends.</returns>
    /// <exception cref="InvalidInputException">
    /// The point is outside the box, or has too many or too few coordinates.
    /// </exception>
    public Trajectory Follow(params ReadOnlySpan<double> start) => Follow(start, CancellationToken.None);

    /// <summary>Follows the feedback from a point. Cancellation does not throw: it returns the path so far.</summary>
    /// <param name="start">The first state, with a coordinate for each axis.</param>
    /// <param name="cancellation">Ends the path as <see cref="TrajectoryEnd.CutShort"/>.</param>
    /// <returns>The path, its cost, and why it ends.</returns>
    /// <exception cref="InvalidInputException">
    /// The point is outside the box, or has too many or too few coordinates.
    /// </exception>
    public Trajectory Follow(ReadOnlySpan<double> start, CancellationToken cancellation)
    {
        double value = ValueAt(start);
        if (!double.IsFinite(value))
        {
            TrajectoryEnd end = IsCutShort ? TrajectoryEnd.CutShort : TrajectoryEnd.Unreachable;
            return new Trajectory([new TrajectoryPoint(0, [.. start], [])], value, end);
        }

        if (Timeline is not null)
        {
            return Timeline.Follow(start.ToArray(), cancellation);
        }

        long mostWork = Status == SolveStatus.Cancelled ? WorkAfterCancellation : long.MaxValue;
        Trajectory path = new Follower(Feedback!, mostWork, cancellation).Follow(start.ToArray(), value);
        if (IsCutShort && path.End == TrajectoryEnd.Lost)
        {
            return new Trajectory(path.Points, double.NaN, TrajectoryEnd.CutShort);
        }

        return path;
    }

    /// <inheritdoc cref="SlowCells.Slowest"/>
    internal SlowCell? SlowestCell() =>
        Feedback?.Timed is null || IsCutShort ? null : SlowCells.Slowest(Feedback, Values);

    /// <summary>The error of the iteration in a value of this size.</summary>
    internal double ErrorOf(double value) => Math.Min(ErrorBound, OwnError?.Of(value) ?? ErrorBound);

    /// <summary>Whether the players have controls at a node.</summary>
    internal bool HasControl(int node) => Policy.Value[node] >= 0 && double.IsFinite(Values[node]);

    /// <summary>Each component of a policy's controls; NaN where there is no control or no value.</summary>
    internal static GridField[] Components(ControlSet pairs, int[] policy, ReadOnlySpan<double> values)
    {
        var components = new GridField[pairs.Names.Length];
        for (int component = 0; component < components.Length; component++)
        {
            double[] field = new double[policy.Length];
            for (int node = 0; node < policy.Length; node++)
            {
                bool hasControl = policy[node] >= 0 && double.IsFinite(values[node]);
                field[node] = hasControl ? pairs[policy[node]][component] : double.NaN;
            }

            string name = pairs.Names[component];
            components[component] = new GridField(name, ImmutableCollectionsMarshal.AsImmutableArray(field));
        }

        return components;
    }

    internal static GridField StopField(IEnumerable<sbyte> stops) =>
        new("stop", [.. stops.Select(stop => (double)stop)]);

    /// <summary>What a node without a value reports: NaN if the solve was cut short, and otherwise infinity.</summary>
    internal static double NoValue(SolveStatus status) => CutsShort(status) ? double.NaN : double.PositiveInfinity;

    /// <summary>The result of a solve that was cancelled while it was being set up.</summary>
    internal static ControlSolution NotBegun(ControlProblem problem)
    {
        double[] values = GC.AllocateUninitializedArray<double>(problem.Grid.Count);
        Array.Fill(values, double.NaN);
        return new ControlSolution(problem, feedback: null, policy: null)
        {
            Status = Stop.Cancelled.Status,
            Reason = Stop.Cancelled.Reason,
            Iterations = 0,
            Residual = double.PositiveInfinity,
            ErrorBound = double.PositiveInfinity,
            Values = ImmutableCollectionsMarshal.AsImmutableArray(values),
        };
    }

    private static bool CutsShort(SolveStatus status) => status is SolveStatus.Cancelled or SolveStatus.IterationLimit;
}
