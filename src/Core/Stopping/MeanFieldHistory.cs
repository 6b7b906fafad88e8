namespace StochasticGames;

/// <summary>What <see cref="MeanFieldHistory{TIterate}"/> needs to know of an engine's iterate.</summary>
internal interface IMeanFieldIterate
{
    double Residual { get; }

    /// <summary>u, m and λ, in the order that the observer sees.</summary>
    double[] Unknowns();
}

/// <summary>
/// The bookkeeping of a mean field solve, through all the methods that it tries: counts the iterates, shows them to the
/// observer, and keeps the last and the best. It computes no number of the answer.
/// </summary>
internal sealed class MeanFieldHistory<TIterate>
    where TIterate : IMeanFieldIterate
{
    private readonly Action<Iterate>? observer;

    /// <param name="start">Is shown as iterate 0.</param>
    /// <param name="observer">That of the options.</param>
    public MeanFieldHistory(TIterate start, Action<Iterate>? observer)
    {
        this.observer = observer;
        Best = start;
        Last = start;
        Show(0, start);
    }

    public int Iterations { get; private set; }

    /// <summary>The last iterate whose residual is finite, or the start.</summary>
    public TIterate Last { get; private set; }

    /// <summary>The iterate of least residual.</summary>
    public TIterate Best { get; private set; }

    public void Add(TIterate iterate)
    {
        Show(Iterations + 1, iterate);
        Iterations++;
        if (double.IsFinite(iterate.Residual))
        {
            Last = iterate;
        }

        if (iterate.Residual < Best.Residual)
        {
            Best = iterate;
        }
    }

    /// <summary>The last iterate if the solve ended as it was asked to, and otherwise that of least residual.</summary>
    public TIterate ToReport(Stop stop) =>
        stop.Status is SolveStatus.Converged or SolveStatus.IterationLimit ? Last : Best;

    /// <summary>There is no bound on the error of a mean field game.</summary>
    private void Show(int number, TIterate iterate) =>
        observer?.Invoke(new Iterate(number, iterate.Residual, double.PositiveInfinity, iterate.Unknowns()));
}
