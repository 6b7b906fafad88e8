using StochasticGames.Control;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// The loop that the methods share, on one mesh. It applies T once to each iterate, and that serves both the stopping
/// rule and the next step. Cancellation leaves the last iterate whose accuracy is known.
/// </summary>
internal sealed class Iteration
{
    private readonly Mesh mesh;
    private readonly ControlOptions options;

    public Iteration(Mesh mesh, ControlOptions options)
    {
        this.mesh = mesh;
        this.options = options;
        Bellman = new Bellman(mesh);
        double start = options.Method switch
        {
            ControlMethod.Auto => mesh.ValueRange.Greatest,
            ControlMethod.Monotone => mesh.ValueRange.Least,
            _ => (options.Start ?? mesh.Scheme.Offset) - mesh.Scheme.Offset,
        };
        V = NewVector();
        mesh.Workers.For(V.Length, V.Length, (_, first, end) => V.AsSpan(first..end).Fill(start));
        mesh.SetFixed(V);
        Spare = NewVector();
    }

    public Bellman Bellman { get; }

    public double[] V { get; private set; }

    /// <summary>Work space, which holds TV and then the next iterate.</summary>
    public double[] Spare { get; private set; }

    /// <summary>The number of <see cref="V"/>.</summary>
    public int Number { get; private set; }

    /// <summary>That of <see cref="V"/>; null if the run was cancelled before T was applied to it.</summary>
    public Accuracy? Accuracy { get; private set; }

    /// <param name="first">The number of the start.</param>
    public Stop Run(int first)
    {
        Number = first;
        try
        {
            return Iterate();
        }
        catch (OperationCanceledException) when (mesh.Cancellation.IsCancellationRequested)
        {
            return Stop.Cancelled;
        }
    }

    private double[] NewVector() => GC.AllocateUninitializedArray<double>(mesh.Grid.Count);

    private Stop Iterate()
    {
        var rule = new StoppingRule(mesh.Scheme, options, mesh.Cancellation);
        var methods = new Methods(Bellman, options, rule);
        if (options is { Method: ControlMethod.Auto, MaxIterations: > 0 })
        {
            methods.BeginAuto(V);
            Number++;
        }

        Accuracy = Measure(V, Spare);
        double change = double.PositiveInfinity;
        double[]? third = null;
        while (true)
        {
            Accuracy accuracy = Accuracy.Value;
            options.Observer?.Invoke(
                new Iterate(Number, accuracy.Residual, accuracy.Bound, mesh.Scheme.Shown(V, mesh.Excluded))
            );
            if (rule.Check(Number, new StoppingRule.Measure(accuracy, change)) is { } stop)
            {
                return stop;
            }

            methods.Advance(V, Spare);

            // A given first policy's value may equal V⁰, and that shows nothing.
            bool isComparable = Number > 0 || !options.HasGivenFirstPolicy;
            change = isComparable ? Vectors.Distance(V, Spare) : double.PositiveInfinity;

            // V must outlast a sweep that may be cancelled.
            double[] next = Spare;
            double[] image = mesh.Cancellation.CanBeCanceled ? third ?? NewVector() : V;
            Accuracy = Measure(next, image);
            third = V;
            V = next;
            Spare = image;
            Number++;
        }
    }

    private Accuracy Measure(double[] v, double[] tv)
    {
        Bellman.Apply(v, tv, falls: options.Method == ControlMethod.Auto);
        return Control.Accuracy.Of(mesh.Scheme, v, tv, options.Tolerance);
    }
}
