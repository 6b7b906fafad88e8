using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>A statement about a solver, and the inputs to try it on.</summary>
internal sealed class Law
{
    /// <summary>The second half of FsCheck's seed, which must be odd: the increment of SplitMix64.</summary>
    public const ulong SeedIncrement = 0x9E3779B97F4A7C15;

    /// <summary>The multiplier of the FNV-1a hash.</summary>
    private const ulong HashPrime = 0x100000001B3;

    private readonly Func<Trial, Property> property;

    private Law(string statement, int cases, Func<Trial, Property> property)
    {
        Statement = statement;
        Cases = cases;
        this.property = property;
    }

    public string Statement { get; }

    /// <summary>How many inputs the default run tries.</summary>
    public int Cases { get; }

    public bool IsRandom { get; private init; } = true;

    /// <param name="statement">The law in words.</param>
    /// <param name="cases">How many inputs the default run tries.</param>
    /// <param name="inputs">The generator and its shrinker.</param>
    /// <param name="holds">Throws where the law is broken.</param>
    public static Law ForAll<T>(string statement, int cases, Arbitrary<T> inputs, Action<T> holds)
    {
        Arbitrary<T> ownInputs = Arb.From(OwnCases(inputs.Generator, statement), inputs.Shrinker);
        return new Law(statement, cases, trial =>
            Prop.ForAll(ownInputs, input => trial.Attempt(input, () => holds(input)))
        );
    }

    /// <summary>A law on a generated problem and, drawn apart from it, a method or other options.</summary>
    public static Law ForAll<TProblem, TOptions>(
        string statement,
        int cases,
        Arbitrary<TProblem> problems,
        Arbitrary<TOptions> options,
        Action<TProblem, TOptions> holds
    ) => ForAll(statement, cases, problems.And(options), input => holds(input.First, input.Second));

    /// <summary>A law on a generated problem, and a method or other options that were drawn to suit it.</summary>
    public static Law ForAll<TProblem, TOptions>(
        string statement,
        int cases,
        Arbitrary<(TProblem, TOptions)> runs,
        Action<TProblem, TOptions> holds
    ) => ForAll<(TProblem Problem, TOptions Options)>(statement, cases, runs, run => holds(run.Problem, run.Options));

    /// <summary>One input, of a kind that has broken other solvers.</summary>
    public static Law HardCase(string statement, Action holds)
    {
        Arbitrary<string> noInput = Gen.Constant(statement).ToArbitrary();
        return new Law("hard case: " + statement, cases: 1, trial =>
            Prop.ForAll(noInput, _ => trial.Attempt(null, holds))
        )
        {
            IsRandom = false,
        };
    }

    /// <summary>The law as a property, for a runner that brings the seed and the number of cases.</summary>
    public Property AsProperty(GateOptions options) => property(new Trial(Statement, options));

    /// <returns>The number of cases that were checked.</returns>
    /// <exception cref="BrokenLawException">An input breaks the law.</exception>
    public int Check(GateOptions options)
    {
        var trial = new Trial(Statement, options);
        Config config = Config
            .QuickThrowOnFailure.WithQuietOnSuccess(true)
            .WithMaxTest(CasesAt(options.Effort))
            .WithReplay(options.Seed, SeedIncrement);
        try
        {
            property(trial).Check(config);
            return trial.Passed;
        }
        catch (Exception) when (trial.SmallestFailure is { } failure)
        {
            throw failure;
        }
    }

    /// <summary>
    /// Mixes the statement into the seed, so that laws with one generator do not all try the same inputs.
    /// </summary>
    private static Gen<T> OwnCases<T>(Gen<T> generator, string statement) =>
        from size in Gen.Sized(Gen.Constant)
        from draw in Gen.Choose(0, int.MaxValue - 1)
        let seed = new Rnd(Hash((ulong)draw, statement))
        select generator.Sample(numberOfSamples: 1, seed, size)[0];

    private static ulong Hash(ulong start, string text)
    {
        ulong hash = start;
        foreach (char character in text)
        {
            hash = unchecked((hash ^ character) * HashPrime);
        }

        return hash;
    }

    private int CasesAt(double effort)
    {
        if (!IsRandom)
        {
            return 1;
        }

        return (int)Math.Clamp(Math.Ceiling(Cases * effort), 1, int.MaxValue);
    }
}
