using StochasticGames.Grids;

namespace StochasticGames.Isaacs;

/// <summary>Numbers the steps of nested policy iteration on one grid, and shows them to the step observer.</summary>
/// <param name="grid">The grid.</param>
/// <param name="values">The values, which change in place.</param>
/// <param name="whereMaxStops">Reads MAX's current policy. It is called only if there is an observer.</param>
/// <param name="observer">The user's, if any.</param>
internal sealed class PolicyStepLog(
    Grid grid,
    double[] values,
    Func<bool[]> whereMaxStops,
    Action<PolicyStep>? observer
)
{
    private int outer;
    private List<int> cycles = [];
    private bool[] stops = [];

    public void BeginOuterStep()
    {
        outer++;
        cycles = [];
        stops = observer is null ? [] : whereMaxStops();
    }

    public void NoteLinearSolve(int cyclesTaken)
    {
        cycles.Add(cyclesTaken);
        observer?.Invoke(new PolicyStep(grid, outer, cycles, values, Residuals: null, stops));
    }

    public void EndOuterStep(GridResidual residual) =>
        observer?.Invoke(new PolicyStep(grid, outer, cycles, values, residual.AtNodes, stops));
}
