namespace StochasticGames.Verification.Laws;

/// <summary>A law says nothing about this case. The case is counted, and another is drawn in its place.</summary>
/// <param name="why">Completes "cases where …".</param>
internal sealed class Inapplicable(string why) : Exception(why)
{
    public static void If(bool condition, string why)
    {
        if (condition)
        {
            throw new Inapplicable(why);
        }
    }
}
