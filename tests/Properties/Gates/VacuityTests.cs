using StochasticGames.Control;
using StochasticGames.Finite;
using StochasticGames.Isaacs;
using StochasticGames.Linear;
using StochasticGames.MeanField;
using StochasticGames.Verification;

namespace StochasticGames.Properties.Gates;

/// <summary>Laws that would hold for want of anything to check, if they did not guard against it.</summary>
public sealed class VacuityTests
{
    private static readonly GateOptions Quiet = new() { SaveDirectory = null, ShrinkSteps = 0 };

    [Theory]
    [InlineData("Reference's iterates", 6)]
    [InlineData("policy iteration's values fall", 2)]
    [InlineData("AMVI rises", 1)]
    [InlineData("mass is conserved", 1)]
    public void ASolverThatShowsNoIteratesBreaksTheLawsOnThem(string text, int laws) =>
        ExpectBroken(new AlteredSolver(options => options with { Observer = null }), text, laws);

    [Fact]
    public void ASolverThatStopsTooSoonIsCaughtInEveryFamily()
    {
        var hasty = new AlteredSolver(options => options with { Tolerance = 30 * options.Tolerance });
        ExpectBroken(hasty, "converged means", laws: 4);
    }

    private static void ExpectBroken(AlteredSolver solver, string text, int laws)
    {
        Gate[] gates =
        [
            Gate.For((IGameSolver)solver),
            Gate.For((ILinearSolver)solver),
            Gate.For((IIsaacsSolver)solver),
            Gate.For((IControlSolver)solver),
            Gate.For((IMeanFieldSolver)solver),
        ];
        LawReport[] reports =
        [
            .. from gate in gates
            from law in gate.Statements
            where law.Contains(text, StringComparison.Ordinal)
            select gate.Run(law, Quiet),
        ];

        Assert.Equal(laws, reports.Length);
        Assert.All(reports, report => Assert.Matches("^Expected|^Too few", report.Failure?.Finding ?? report.Law));
    }
}
