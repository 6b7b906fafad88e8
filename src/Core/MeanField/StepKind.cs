namespace StochasticGames.MeanField;

/// <summary>How an iterate of a mean field solve came about.</summary>
internal enum StepKind
{
    /// <summary>
    /// A step whose length says nothing of the error: one at another viscosity, or one whose linear system was not
    /// solved. The start counts as one too. Such an iterate is shown and kept, but never converged.
    /// </summary>
    Provisional,

    /// <summary>Steps (i) and (ii), after which u is the cost of the policy that made m.</summary>
    PolicyIteration,

    /// <summary>A step of Newton's method on the game itself.</summary>
    Newton,

    /// <summary>The same in relative changes of the density, which is for steep costs.</summary>
    LogNewton,
}
