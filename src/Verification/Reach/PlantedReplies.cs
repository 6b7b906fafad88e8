using StochasticGames.Grids;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// The opponent of an <see cref="IControlPlant"/>, with one best reply to each control at each node. A <i>pair</i>
/// numbers a control with a reply. With a count of 1 there is no opponent, and a pair is a control.
/// </summary>
internal sealed class PlantedReplies(int count, Noise noise)
{
    private const double LeastShortfall = 0.1;

    private readonly Noise places = noise.For("replies");
    private readonly Noise shortfalls = noise.For("shortfalls");

    public ControlSet Controls => count == 1 ? ControlSet.None : Numbered.Controls("b", count);

    public int Pair(ReadOnlySpan<double> components) =>
        count == 1 ? (int)components[0] : ((int)components[0] * count) + (int)components[1];

    public int ControlOf(int pair) => pair / count;

    public IEnumerable<int> PairsOf(int control) => Enumerable.Range(control * count, count);

    public int Best(int node, int control) => count == 1 ? 0 : BestPlace.Among(count, node + control, places);

    public int BestPair(int node, int control) => (control * count) + Best(node, control);

    /// <summary>0 for the best reply, and from a tenth to 1 for any other.</summary>
    public double Shortfall(int node, int pair) =>
        pair == BestPair(node, ControlOf(pair)) ? 0 : shortfalls.For(node).For(pair).Between(LeastShortfall, 1);
}
