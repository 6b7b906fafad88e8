namespace StochasticGames.Benchmarks.Peers;

/// <summary>A row of the side-by-side table.</summary>
/// <param name="Name">The problem.</param>
/// <param name="Peer">The other program.</param>
/// <param name="Aim">The ratio of the peer's time to ours that we aim at.</param>
/// <param name="Build">Builds the problem, which can take seconds and much memory.</param>
internal sealed record Comparison(string Name, string Peer, double Aim, Func<Job> Build);
