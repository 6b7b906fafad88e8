using StochasticGames.Verification;
using Xunit;

namespace StochasticGames.Examples;

public class DominanceTests
{
    private static readonly Gate Gate = Gate.For(new DominanceSolver());

    public static IEnumerable<object[]> Laws => Gate.Laws;

    [Theory, MemberData(nameof(Laws))]
    public void Obeys(string law) => Gate.Check(law);
}
