namespace StochasticGames.Isaacs;

/// <summary>
/// Where each part stands among the controls of one node: MAX's control a, MAX's drift α, MIN's control b and MIN's
/// drift β, in this order. The drifts have an entry for each axis, which is 0 if the problem has no such drift.
/// </summary>
internal readonly struct ControlLayout
{
    public ControlLayout(IsaacsProblem problem)
    {
        AlphaStart = problem.MaxControls.Names.Length;
        BStart = AlphaStart + problem.Grid.Dimension;
        BetaStart = BStart + problem.MinControls.Names.Length;
        Count = BetaStart + problem.Grid.Dimension;
    }

    public int AlphaStart { get; }

    public int BStart { get; }

    public int BetaStart { get; }

    public int Count { get; }
}
