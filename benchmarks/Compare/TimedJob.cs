namespace StochasticGames.Benchmarks.Compare;

/// <summary>A row of the comparison.</summary>
/// <param name="Family">One of <see cref="CompareOptions.Families"/>.</param>
/// <param name="Name">The problem.</param>
/// <param name="Tolerance">How far two right answers can be apart, relative to their largest value.</param>
/// <param name="Prepare">Builds the problem, which is not timed, and returns its solve, which is.</param>
internal sealed record TimedJob(string Family, string Name, double Tolerance, Func<TimedJob.Solve> Prepare)
{
    /// <summary>Throws unless it converges. The answer is lazy, so that copying it is not timed.</summary>
    public delegate IEnumerable<double> Solve();
}
