using StochasticGames.Verification;
using Xunit;

namespace StochasticGames.Examples;

public class FirstAttemptTests
{
    [Fact]
    public void TheGateFindsTheEqualRows()
    {
        var gate = Gate.For(new DominanceSolver(mended: false));
        BrokenLawException failure = Assert.Throws<BrokenLawException>(() =>
            gate.Check("both strategies guarantee the value of a matrix game")
        );
        Assert.Contains("\"reward\":[[-1],[0],[0]]", failure.Input, StringComparison.Ordinal);
    }
}
