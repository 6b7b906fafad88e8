using FsCheck.Fluent;
using StochasticGames.Verification;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Properties.Gates;

/// <summary>How a law is run: its skipped cases, its classes of input, and its time limit.</summary>
public sealed class LawRunnerTests
{
    private static readonly GateOptions Quiet = new() { SaveDirectory = null };

    [Fact]
    public void ACaseThatDoesNotApplyIsCountedAndDrawnAgain()
    {
        LawReport report = Law.ForAll("half apply", cases: 50, Inputs.OneOf(true, false), skips =>
                Inapplicable.If(skips, "it is true")
            )
            .Run(Quiet);

        Assert.Null(report.Failure);
        Assert.Equal(50, report.Passed);
        Assert.InRange(report.Inapplicable, 48, 51);
    }

    [Fact]
    public void ALawFailsIfTooFewCasesApply()
    {
        var law = Law.ForAll("a tenth apply", cases: 50, Inputs.OneOf([.. Enumerable.Range(0, 10)]), digit =>
            Inapplicable.If(digit > 0, "the digit is not 0")
        );

        BrokenLawException failure = Assert.Throws<BrokenLawException>(() => law.Check(Quiet));
        Assert.Matches("^Too few cases could be checked: .* where the digit is not 0", failure.Finding);
    }

    [Fact]
    public void EachClassIsDrawnUnderEverySeed()
    {
        int[] classes = [.. Enumerable.Range(0, 50)];
        for (ulong seed = 1; seed <= 10; seed++)
        {
            HashSet<int> seen = [];
            var law = Law.ForAll(
                "any",
                cases: 2 * classes.Length,
                Turns.Among("numbers", classes).ToArbitrary(),
                drawn => seen.Add(drawn)
            );
            law.Check(Quiet with { Seed = seed });
            Assert.Equal(classes, seen.Order());
        }
    }

    [Fact]
    public void ALawThatHangsFailsByNameAndItsLoopIsEnded()
    {
        using var ended = new ManualResetEventSlim();
        var law = Law.HardCase("an endless loop", Spin);

        BrokenLawException failure = Assert.Throws<BrokenLawException>(() =>
            law.Check(Quiet with { CaseTimeout = TimeSpan.FromSeconds(1) })
        );
        Assert.Matches("^Failed: The solver hangs: .* 1 s.*\nWhile trying hard case: an endless loop", failure.Message);
        Assert.True(ended.Wait(TimeSpan.FromMinutes(1)));

        void Spin()
        {
            try
            {
                while (!ended.IsSet)
                {
                    Thread.Yield();
                }
            }
            finally
            {
                ended.Set();
            }
        }
    }
}
