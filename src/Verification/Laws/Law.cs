using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>A statement about a solver, and the inputs to try it on.</summary>
internal sealed class Law
{
    /// <summary>The second half of FsCheck's seed, which must be odd: the increment of SplitMix64.</summary>
    public const ulong SeedIncrement = 0x9E3779B97F4A7C15;

    /// <summary>
    /// The seed and the statement choose the first case's turn among so many. See <see cref="Turns"/>.
    /// </summary>
    private const ulong FirstTurns = 1 << 20;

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

    /// <summary>Whether more effort tries more cases.</summary>
    public bool IsRandom { get; private init; } = true;

    /// <param name="statement">The law in words.</param>
    /// <param name="cases">How many inputs the default run tries.</param>
    /// <param name="inputs">The generator and its shrinker.</param>
    /// <param name="holds">Throws where the law is broken.</param>
    public static Law ForAll<T>(string statement, int cases, Arbitrary<T> inputs, Action<T> holds)
    {
        return new Law(statement, cases, Property);

        Property Property(Trial trial)
        {
            Arbitrary<T> ownInputs = Arb.From(OwnCases(inputs.Generator, statement, trial), inputs.Shrinker);
            return Prop.ForAll(ownInputs, input => DiscardedUnless(trial.Attempt(input, () => holds(input))));
        }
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

    /// <summary>A law with one drawn case, which costs too much to be repeated with the effort.</summary>
    public static Law Once<T>(string statement, Arbitrary<T> inputs, Action<T> holds) =>
        new(statement, cases: 1, ForAll(statement, cases: 1, inputs, holds).property) { IsRandom = false };

    /// <summary>
    /// A law with one case for each size, under every seed. The sizes rise, so nothing is left to shrink.
    /// </summary>
    /// <param name="statement">The law in words.</param>
    /// <param name="sizes">From the smallest to the largest.</param>
    /// <param name="holds">Is given the size, and a seed for the data.</param>
    public static Law ForEachSize(string statement, IReadOnlyList<int> sizes, Action<int, int> holds)
    {
        return new Law(statement, sizes.Count, Property) { IsRandom = false };

        Property Property(Trial trial)
        {
            Gen<(int Seed, int Size)> rungs =
                from seed in GameGenerator.Salts
                let size = sizes[trial.NextCaseNumber() % sizes.Count]
                select (seed, size);
            return Prop.ForAll(rungs.ToArbitrary(), rung =>
                DiscardedUnless(trial.Attempt((rung.Seed, $"the size {rung.Size}"), () => holds(rung.Size, rung.Seed)))
            );
        }
    }

    /// <summary>One input, of a kind that has broken other solvers.</summary>
    public static Law HardCase(string statement, Action holds)
    {
        Arbitrary<string> noInput = Gen.Constant(statement).ToArbitrary();
        return new Law("hard case: " + statement, cases: 1, trial =>
            Prop.ForAll(noInput, _ => DiscardedUnless(trial.Attempt(null, holds)))
        )
        {
            IsRandom = false,
        };
    }

    /// <summary>The law as a property, for a runner that brings the seed and the number of cases.</summary>
    public Property AsProperty(GateOptions options) => property(new Trial(this, options));

    /// <returns>The number of cases that were checked.</returns>
    /// <exception cref="BrokenLawException">An input breaks the law.</exception>
    public int Check(GateOptions options)
    {
        LawReport report = Run(options);
        return report.Failure is null ? report.Passed : throw report.Failure;
    }

    public LawReport Run(GateOptions options)
    {
        var trial = new Trial(this, options);

        // The trial decides when too many cases have been discarded.
        Config config = Config
            .QuickThrowOnFailure.WithQuietOnSuccess(true)
            .WithMaxTest(CasesAt(options.Effort))
            .WithMaxRejected(int.MaxValue)
            .WithReplay(options.Seed, SeedIncrement);
        try
        {
            property(trial).Check(config);
        }
        catch (Exception) when (trial.SmallestFailure is not null)
        {
            // The report has the failure, in better words than FsCheck's.
        }

        return trial.Report();
    }

    public int CasesAt(double effort)
    {
        if (!IsRandom)
        {
            return Cases;
        }

        return (int)Math.Clamp(Math.Ceiling(Cases * effort), 1, int.MaxValue);
    }

    private static Property DiscardedUnless(bool counts) => true.When(counts);

    /// <summary>
    /// Mixes the statement into the seed, so that laws with one generator do not all try the same inputs. In place of
    /// FsCheck's size the generator gets the case's turn.
    /// </summary>
    private static Gen<T> OwnCases<T>(Gen<T> generator, string statement, Trial trial)
    {
        int firstTurn = (int)(Turns.Hash(trial.Options.Seed, statement) % FirstTurns);
        return from draw in Gen.Choose(0, int.MaxValue - 1)
            let seed = new Rnd(Turns.Hash((ulong)draw, statement))
            let turn = firstTurn + trial.NextCaseNumber()
            select generator.Sample(numberOfSamples: 1, seed, size: turn)[0];
    }
}
