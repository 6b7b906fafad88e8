using StochasticGames.MeanField;
using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.MeanField;

/// <summary>Newton's method (5.1) of Camilli and Tang, with full steps.</summary>
/// <remarks>
/// <para>
/// Notation: the state is (u, m), with λ in the ergodic game. 𝓕 is <see cref="Scheme.Residuals"/>, and J𝓕 is
/// <see cref="Jacobian"/>. The initial and terminal conditions, which are rows of the paper's 𝓕, are substituted.
/// Section 5 treats a finite horizon and a local F. The ergodic game and the kernel are extensions.
/// </para>
/// <para>Stopping: that of <see cref="StoppingRule"/>, as for policy iteration.</para>
/// <para>
/// Guarantee: none, as section 5 is formal. Near a regular solution the steps fall quadratically. From afar they may
/// diverge, and m may become negative.
/// </para>
/// </remarks>
internal static class Newton
{
    public static Stop Solve(Scheme scheme, Progress progress)
    {
        State state = scheme.Start();
        do
        {
            Matrix jacobian = Jacobian.At(scheme, state);
            State residuals = scheme.Residuals(state);
            state = Step(scheme, state, jacobian, residuals); // (5.1)
        } while (!progress.ShouldStop(state, StepKind.Newton));

        return progress.Reason;
    }

    /// <summary>(5.1): solves J𝓕 · (next − state) = −𝓕 for the next state.</summary>
    public static State Step(Scheme scheme, State state, Matrix jacobian, State residuals)
    {
        // There is one more unknown than there are equations: λ. The right side of its row is 0.
        List<IEnumerable<(int Column, double Value)>> rows = [.. jacobian.Rows];
        double[] rightSide = residuals.ToVector();
        if (scheme.IsErgodic)
        {
            // The last line of (4.1). The Fokker–Planck rows sum to 0, so one of them can give way to ∫m = 1.
            int massRow = rows.Count - 1;
            rows[massRow] = SumOfColumns(first: scheme.Nodes, count: scheme.Nodes);
            rightSide[massRow] = state.M[0].Sum() - (1 / scheme.Torus.CellVolume);

            // ∫u stays 0.
            rows.Add(SumOfColumns(first: 0, count: scheme.Nodes));
        }
        else
        {
            // λ stays 0.
            int lambdaColumn = rows.Count;
            rows.Add([(lambdaColumn, 1)]);
        }

        var system = new Matrix(rows.Count, rows, scheme.Cancellation);
        double[] correction = SparseLu.SolveRefined(system, rightSide, pivoting: true);
        return State.FromVector(Vectors.Minus(state.ToVector(), correction), scheme.TimeSteps, scheme.Nodes);
    }

    private static List<(int Column, double Value)> SumOfColumns(int first, int count)
    {
        List<(int Column, double Value)> row = [];
        for (int column = first; column < first + count; column++)
        {
            row.Add((column, 1));
        }

        return row;
    }
}
