using FsCheck;
using FsCheck.Xunit;
using StochasticGames.Verification;
using StochasticGames.Verification.Laws;

// The gate's default seed, so that these tests and `stochgames verify` try the same cases.
[assembly: Properties(Replay = "1,11400714819323198485", QuietOnSuccess = true)]

namespace StochasticGames.Properties.Laws;

/// <summary>
/// The base of each family's properties. A property names a law of <c>src/Verification/Laws</c>, where its inputs and
/// its check are written once, for these tests and for the <see cref="Gate"/> that users put on their own solvers.
/// </summary>
public abstract class LawProperties
{
    /// <summary>Lets <see cref="LawCoverageTests"/> see which law a property names.</summary>
    internal Law? LastLaw { get; private set; }

    private protected Property Holds(Law law)
    {
        LastLaw = law;
        return law.AsProperty(new GateOptions());
    }
}
