namespace StochasticGames.MeanField;

/// <summary>The algorithms for mean field games.</summary>
public enum MeanFieldMethod
{
    /// <summary>Whatever reaches the answer, under strong coupling and small viscosity too.</summary>
    Auto,

    /// <summary>
    /// Steps (i) to (iii) of Camilli and Tang: the density of a policy, its value, and a better policy.
    /// </summary>
    PolicyIteration,

    /// <summary>Their (5.1), with full steps, from u = 0 and the uniform density.</summary>
    Newton,
}
