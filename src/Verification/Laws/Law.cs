using FsCheck;
using FsCheck.Fluent;

namespace StochasticGames.Verification.Laws;

/// <summary>A statement about a solver, and the random inputs to try it on.</summary>
internal sealed class Law
{
    private readonly int cases;
    private readonly Action<ulong, int> check;

    private Law(string statement, int cases, Action<ulong, int> check) => (Statement, this.cases, this.check) = (statement, cases, check);

    public string Statement { get; }

    /// <param name="statement">The law in words.</param>
    /// <param name="cases">How many inputs the default run tries.</param>
    /// <param name="inputs">The generator and its shrinker.</param>
    /// <param name="holds">Throws where the law is broken.</param>
    public static Law ForAll<T>(string statement, int cases, Arbitrary<T> inputs, Action<T> holds) => new(statement, cases, (seed, count) =>
    {
        // FsCheck keeps a shrunk input only if it fails too, so the last failure is the smallest.
        (T Input, Exception Error)? failure = null;
        Property property = Prop.ForAll(inputs, input =>
        {
            try
            {
                holds(input);
                return true;
            }
            catch (Exception error)
            {
                failure = (input, error);
                return false;
            }
        });
        try
        {
            property.Check(Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithMaxTest(count).WithReplay(seed, 0x9E3779B97F4A7C15));
        }
        catch (Exception) when (failure is var (input, error))
        {
            throw new BrokenLawException($"Broken: {statement}\n{error.Message}\nSeed {seed}, shrunk to:\n{input}", error);
        }
    });

    /// <exception cref="BrokenLawException">An input breaks the law.</exception>
    public void Check(ulong seed, int effort = 1) => check(seed, cases * effort);
}
