using System.Runtime.CompilerServices;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// One run of a law: it counts the cases that pass and those that do not count, limits the shrinking, and words and
/// saves a failure.
/// </summary>
internal sealed class Trial(Law law, GateOptions options)
{
    // A law fails if over four cases in five do not apply. The first few are free, so that bad luck is no failure.
    private const int MostInapplicablePerPassed = 4;
    private const int FreeInapplicable = 40;

    private readonly List<string> declined = [];
    private int drawn;
    private int passed;
    private int inapplicable;
    private int shrinks;

    public GateOptions Options => options;

    /// <summary>FsCheck keeps a shrunk input only if it fails too, so the last failure is the smallest.</summary>
    public BrokenLawException? SmallestFailure { get; private set; }

    public LawReport Report() =>
        new()
        {
            Law = law.Statement,
            Passed = passed,
            Inapplicable = inapplicable,
            Declined = [.. declined],
            Failure = SmallestFailure,
        };

    /// <summary>0 for the first case that is drawn, 1 for the next, and so on.</summary>
    public int NextCaseNumber() => drawn++;

    /// <returns>False if the law says nothing about this input, so that another is to be drawn in its place.</returns>
    /// <exception cref="BrokenLawException">The input breaks the law.</exception>
    public bool Attempt(object? input, Action holds)
    {
        if (SmallestFailure is not null && !MayShrinkFurther(SmallestFailure))
        {
            return true;
        }

        var models = new Exhibits();
        Exception? outcome = TimeLimit.Run(() => models.Collect(holds), options.CaseTimeout);
        bool isShrinking = SmallestFailure is not null;
        switch (outcome)
        {
            case null:
                passed += isShrinking ? 0 : 1;
                return true;

            case NotSupportedException refusal when options.SkipUnsupported:
                if (!isShrinking)
                {
                    declined.Add(refusal.Message);
                }

                return true;

            case Inapplicable skip:
                if (!isShrinking)
                {
                    CountInapplicable(skip, input, models);
                }

                return false;

            default:
                throw Fail(outcome, input, models);
        }
    }

    /// <summary>The model that the solver saw, and after it the options that were drawn with it.</summary>
    private static string Describe(object? input, Exhibits models)
    {
        if (input is not ITuple parts)
        {
            return models.Shown ?? $"{input}";
        }

        string text = Describe(parts[0], models);
        for (int part = 1; part < parts.Length; part++)
        {
            text += FormattableString.Invariant($"\nWith {parts[part]}");
        }

        return text;
    }

    private void CountInapplicable(Inapplicable skip, object? input, Exhibits models)
    {
        inapplicable++;
        if (inapplicable > FreeInapplicable + (MostInapplicablePerPassed * passed))
        {
            string finding = $"Too few cases could be checked: {passed}, against {inapplicable} where {skip.Message}.";
            throw Fail(new Mismatch(finding) { EndsShrinking = true, HasNoAnswer = true }, input, models);
        }
    }

    private BrokenLawException Fail(Exception error, object? input, Exhibits models)
    {
        Exhibits.Delete(SmallestFailure?.Files ?? []);
        IReadOnlyList<string> files = models.Save(options.SaveDirectory, law.Statement, options.Seed);
        SmallestFailure = new BrokenLawException(law, error, options, Describe(input, models), files);
        return SmallestFailure;
    }

    private bool MayShrinkFurther(BrokenLawException failure)
    {
        shrinks++;
        return shrinks <= options.ShrinkSteps && failure.InnerException is not Mismatch { EndsShrinking: true };
    }
}
