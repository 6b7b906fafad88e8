using System.Diagnostics.CodeAnalysis;
using StochasticGames.MeanField;

namespace StochasticGames.Reference.MeanField;

/// <summary>Follows one solve, through each method that it tries: measures the iterates, and asks the rule.</summary>
internal sealed class Progress
{
    private readonly Scheme scheme;
    private readonly MeanFieldOptions options;
    private readonly MeanFieldHistory<MeasuredState> history;
    private StoppingRule rule;

    public Progress(Scheme scheme, MeanFieldOptions options)
    {
        this.scheme = scheme;
        this.options = options;
        rule = new StoppingRule(scheme, options);
        var start = MeasuredState.Of(scheme, scheme.Start(), StepKind.Provisional);
        history = new MeanFieldHistory<MeasuredState>(start, options.Observer);
    }

    /// <summary>Why the method has to end, or null while it may go on.</summary>
    public Stop? Reason { get; private set; }

    public bool HasStopped => Reason is not null;

    public double Tolerance => options.Tolerance;

    public State LastState => history.Last.State;

    public State BestState => history.Best.State;

    /// <summary>Runs a method under a rule that knows no earlier steps, unless the solve is already over.</summary>
    public Stop Follow(Func<Stop> method)
    {
        rule = new StoppingRule(scheme, options);
        Reason = rule.Check(history.Iterations, measure: null);
        return Reason ?? method();
    }

    [MemberNotNullWhen(true, nameof(Reason))]
    public bool ShouldStop(State state, StepKind kind)
    {
        double length = state.DistanceTo(history.Last.State, scheme.Sensitivity.LeastScale);
        var iterate = MeasuredState.Of(scheme, state, kind);
        history.Add(iterate);

        Step? step = kind == StepKind.Provisional ? null : new Step(length, iterate);
        Reason = rule.Check(history.Iterations, step);
        return Reason is not null;
    }

    public MeanFieldSolution Result(Stop stop) => Answer.Of(scheme, history.ToReport(stop), stop, history.Iterations);
}
