using FsCheck;
using FsCheck.Fluent;

namespace StochasticGames.Verification.Samples;

/// <summary>A generated choice among options that depend on a generated problem.</summary>
internal static class Choices
{
    /// <summary>
    /// The choice shrinks towards the first that is offered, and the problem to those that still offer the choice.
    /// </summary>
    public static Arbitrary<(TProblem Problem, TChoice Choice)> AndOneOf<TProblem, TChoice>(
        this Arbitrary<TProblem> problems,
        Func<TProblem, TChoice[]> offered
    )
    {
        Gen<(TProblem, TChoice)> pairs =
            from problem in problems.Generator
            from choice in Gen.Elements(offered(problem))
            select (problem, choice);
        return Arb.From(pairs, Shrink);

        IEnumerable<(TProblem, TChoice)> Shrink((TProblem Problem, TChoice Choice) pair)
        {
            foreach (TChoice plainer in Inputs.OneOf(offered(pair.Problem)).Shrinker(pair.Choice))
            {
                yield return (pair.Problem, plainer);
            }

            foreach (TProblem smaller in problems.Shrinker(pair.Problem))
            {
                if (offered(smaller).Contains(pair.Choice))
                {
                    yield return (smaller, pair.Choice);
                }
            }
        }
    }
}
