using System.Runtime.CompilerServices;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// One run of a law: it counts the cases that pass, limits the shrinking, and words and saves a failure.
/// </summary>
internal sealed class Trial(string statement, GateOptions options)
{
    private int shrinks;

    public int Passed { get; private set; }

    /// <summary>FsCheck keeps a shrunk input only if it fails too, so the last failure is the smallest.</summary>
    public BrokenLawException? SmallestFailure { get; private set; }

    /// <exception cref="BrokenLawException">The input breaks the law.</exception>
    public void Attempt(object? input, Action holds)
    {
        if (SmallestFailure is not null && !MayShrinkFurther(SmallestFailure))
        {
            return;
        }

        using var models = new Exhibits();
        try
        {
            holds();
            Passed++;
        }
        catch (NotSupportedException) when (options.SkipUnsupported)
        {
            // The case is neither passed nor failed.
        }
        catch (Exception error)
        {
            Exhibits.Delete(SmallestFailure?.Files ?? []);
            IReadOnlyList<string> files = models.Save(options.SaveDirectory, statement, options.Seed);
            SmallestFailure = new BrokenLawException(statement, error, options.Seed, Describe(input, models), files);
            throw SmallestFailure;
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

    private bool MayShrinkFurther(BrokenLawException failure)
    {
        shrinks++;
        return shrinks <= options.ShrinkSteps && failure.InnerException is not Mismatch { EndsShrinking: true };
    }
}
