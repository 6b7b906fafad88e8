using FsCheck;
using FsCheck.Fluent;

namespace StochasticGames.Verification.Samples;

/// <summary>Generated methods and options, to go with a generated problem. FsCheck prints and shrinks both.</summary>
internal static class Inputs
{
    /// <summary>
    /// The choices in turn, shrinking towards the first. List the plainest first; a repeat is drawn more often.
    /// </summary>
    public static Arbitrary<T> OneOf<T>(params T[] choices) =>
        Arb.From(Turns.Among($"{typeof(T).Name} of {choices.Length}", choices), choice =>
            choices.Take(Array.IndexOf(choices, choice)).Distinct()
        );

    /// <summary>Two independent inputs, each shrunk in its turn.</summary>
    public static Arbitrary<(TFirst First, TSecond Second)> And<TFirst, TSecond>(
        this Arbitrary<TFirst> first,
        Arbitrary<TSecond> second
    )
    {
        return Arb.From(first.Generator.Zip(second.Generator), Shrink);

        IEnumerable<(TFirst, TSecond)> Shrink((TFirst First, TSecond Second) pair)
        {
            foreach (TSecond smaller in second.Shrinker(pair.Second))
            {
                yield return (pair.First, smaller);
            }

            foreach (TFirst smaller in first.Shrinker(pair.First))
            {
                yield return (smaller, pair.Second);
            }
        }
    }
}
