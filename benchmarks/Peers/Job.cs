namespace StochasticGames.Benchmarks.Peers;

/// <summary>A problem that is built and ready, for us and for a peer.</summary>
/// <param name="Ours">Solves it on so many threads.</param>
/// <param name="Theirs">Runs the peer, once for each of its settings.</param>
/// <param name="Agree">Whether our answer and the peer's do.</param>
internal sealed record Job(
    Func<int, IReadOnlyList<double>> Ours,
    IReadOnlyList<Func<Peer>> Theirs,
    Func<IReadOnlyList<double>, double[], bool> Agree
)
{
    /// <summary>A matrix entry is a double and an index; an outcome is a reward and an offset.</summary>
    public const double BytesPerEntry = sizeof(double) + sizeof(int);

    /// <summary>The part of the last solve that counts, if not all of it does.</summary>
    public Func<double>? Seconds { get; init; }

    /// <summary>A lower bound on what the last solve moved through memory.</summary>
    public Func<double>? Bytes { get; init; }

    /// <summary>The same for its arithmetic, where the problem fits in the cache.</summary>
    public double MultiplyAdds { get; init; }

    /// <summary>Whether two answers are equally long, and nowhere further apart than allowed.</summary>
    public static bool Within(double allowed, IReadOnlyList<double> ours, IReadOnlyList<double> theirs) =>
        ours.Count == theirs.Count && ours.Zip(theirs).All(pair => Math.Abs(pair.First - pair.Second) <= allowed);
}
