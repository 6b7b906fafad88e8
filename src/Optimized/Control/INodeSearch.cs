namespace StochasticGames.Optimized.Control;

/// <summary>
/// The minimization at the nodes of one line. A <i>choice</i> is a slot of the node's row of feet, or
/// <see cref="Leaves"/>.
/// </summary>
internal interface INodeSearch
{
    /// <summary>The choice of leaving the box in the cheapest way. It comes just before the slots.</summary>
    const int Leaves = -1;

    /// <summary>Prepares for the nodes of the line that starts at this one.</summary>
    void EnterLine(int origin);

    /// <summary>The least of <paramref name="bound"/> and (TV)ᵢ, and the choice that gives it.</summary>
    double Best(int node, double[] v, double bound, out int choice);

    /// <summary>The least of <paramref name="bound"/> and each control's (c + β Σ_{j≠i} Pᵢⱼ Vⱼ)/(1 − βPᵢᵢ).</summary>
    double Relaxed(int node, double[] v, double bound);

    /// <summary>
    /// Writes the corners of a choice's foot, and β times their weights; null if the foot is outside the box.
    /// </summary>
    Stencil? StencilOf(int node, int choice, Span<int> corners, Span<double> weights);

    bool StaysInBox(int node, int choice) => StencilOf(node, choice, [], []) is not null;

    /// <summary>Whether the node is so far inside that no foot can leave the box or go round it.</summary>
    bool IsInner(int node);

    /// <summary>The number of the node's slots.</summary>
    int Choices(int node);

    int ControlOf(int node, int choice);
}
