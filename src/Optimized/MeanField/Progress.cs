using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;
using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>Follows one solve, through each method that it tries: measures the iterates, and asks the rule.</summary>
internal sealed class Progress
{
    private readonly Scheme scheme;
    private readonly MeanFieldOptions options;

    /// <summary>Work space, so that measuring an iterate allocates no state.</summary>
    private readonly State residuals;

    private readonly MeanFieldHistory<MeasuredState> history;
    private StoppingRule rule;

    public Progress(Scheme scheme, MeanFieldOptions options)
    {
        this.scheme = scheme;
        this.options = options;
        rule = new StoppingRule(scheme, options);
        residuals = scheme.NewState();
        history = new MeanFieldHistory<MeasuredState>(Measure(scheme.Start(), StepKind.Provisional), options.Observer);
    }

    /// <summary>Why the method has to end, or null while it may go on.</summary>
    public Stop? Reason { get; private set; }

    public double Tolerance => options.Tolerance;

    public int Iterations => history.Iterations;

    public State LastState => history.Last.State;

    public State BestState => history.Best.State;

    /// <summary>Runs a method under a rule that knows no earlier steps, unless the solve is already over.</summary>
    public Stop Follow(Func<Stop> method)
    {
        rule = new StoppingRule(scheme, options);
        Reason = rule.Check(Iterations, measure: null);
        return Reason ?? method();
    }

    /// <summary>Leaves the scheme with the <see cref="Scheme.BestPolicy"/> of the state.</summary>
    [MemberNotNullWhen(true, nameof(Reason))]
    public bool ShouldStop(State state, StepKind kind)
    {
        MeasuredState before = history.Last;
        MeasuredState iterate = Measure(state, kind);
        history.Add(iterate);
        Step? step = kind == StepKind.Provisional ? null : StepBetween(before, iterate);
        Reason = rule.Check(Iterations, step);
        return Reason is not null;
    }

    /// <summary>
    /// The iterate to report. Its residuals are taken again once it is clipped, unless the solve is cancelled.
    /// </summary>
    public MeasuredState FinalIterate(Stop stop)
    {
        MeasuredState iterate = history.ToReport(stop);

        // Newton's method may leave the density a little below 0 where it all but vanishes.
        State state = iterate.State;
        TensorPrimitives.Max(state.M, 0, state.M);
        state.GiveMassOne(scheme.Data.CellVolume);
        try
        {
            return Measure(state, iterate.Kind);
        }
        catch (OperationCanceledException)
        {
            return iterate;
        }
    }

    private MeasuredState Measure(State state, StepKind kind) => new(scheme, state, kind, residuals);

    private Step StepBetween(MeasuredState before, MeasuredState after)
    {
        double length = after.State.DistanceTo(before.State, scheme.Data.LeastScale);
        return new Step(after, length, HasResidualStopped: after.Residual >= before.Residual);
    }
}
