namespace StochasticGames.Verification.Laws;

/// <summary>What a law expected, and what it got.</summary>
internal sealed class Mismatch(string message) : Exception(message)
{
    /// <summary>Trying smaller inputs would take too long, as after a hang.</summary>
    public bool EndsShrinking { get; init; }

    /// <summary>There was nothing to hold against the law, as after a crash.</summary>
    public bool HasNoAnswer { get; init; }
}
