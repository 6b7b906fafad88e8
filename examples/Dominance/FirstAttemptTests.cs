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
        Console.WriteLine(failure.Message);
        Assert.Contains("\"reward\":[[0,0],[0,0],[-1,1]]", failure.Input, StringComparison.Ordinal);
    }
}
