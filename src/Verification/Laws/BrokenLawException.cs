namespace StochasticGames.Verification.Laws;

internal sealed class BrokenLawException(string message, Exception? cause = null) : Exception(message, cause);
