namespace StochasticGames.Optimized.Control;

/// <summary>The minimization at the nodes of one line. A choice is a slot of the node's row of feet, or <see cref="Leaves"/>.</summary>
internal interface INodeSearch
{
    const int Leaves = -1;

    void EnterLine(int origin);

    /// <summary>The least of <paramref name="bound"/> and (TV)ᵢ, and the choice that gives it.</summary>
    double Best(int node, double[] v, double bound, out int choice);

    /// <summary>The least of <paramref name="bound"/> and each control's (c + β Σ_{j≠i} Pᵢⱼ Vⱼ)/(1 − βPᵢᵢ).</summary>
    double Relaxed(int node, double[] v, double bound);

    /// <summary>The least value of a control whose foot is outside the box; infinite if there is none.</summary>
    double Leaving(int node, double[] x);

    /// <summary>Writes the corners of a choice's foot that have a weight, times β, and returns their number and the cost.</summary>
    (int Count, double Cost) Stencil(int node, int choice, Span<int> corners, Span<double> weights);

    int Choices(int node);

    int ControlOf(int node, int choice);
}
