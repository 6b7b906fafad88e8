namespace StochasticGames.Verification;

/// <summary>The least and the greatest of what an answer says about one number.</summary>
internal readonly record struct Claim(double Low, double High);
