using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;

namespace StochasticGames.Optimized.Control;

/// <summary>The feet and the costs of one step of a finite horizon, in arrays that serve every step.</summary>
internal sealed class HorizonTables
{
    /// <summary>In the units of <see cref="Workers"/>: one call of a user's function.</summary>
    private const long WorkPerCall = 8;

    private readonly FiniteHorizonProblem problem;
    private readonly Workers workers;
    private readonly Grid grid;

    /// <summary>What the solve needs beside these tables.</summary>
    private readonly double bytesPerNode;

    private Dynamics? tabulatedDynamics;
    private RunningCost? tabulatedCost;
    private bool hasRoomForRows;

    public HorizonTables(FiniteHorizonProblem problem, Workers workers, double bytesPerNode)
    {
        this.problem = problem;
        this.workers = workers;
        this.bytesPerNode = bytesPerNode;
        grid = problem.Grid;
        Feet = new PairFeet(problem, grid, problem.Horizon.Step, bytesPerNode);
        Costs = new double[grid.Count];
        CostRows = new double[]?[grid.Count];
        Hints = new int[grid.Count];
        Now = problem;
        Next = problem;
    }

    public PairFeet Feet { get; }

    /// <summary>Δt times each node's cost, where that does not depend on the pair.</summary>
    public double[] Costs { get; }

    /// <summary>Δt times the cost of each pair, in whole blocks, at the nodes where these differ or once did.</summary>
    public double[]?[] CostRows { get; }

    /// <inheritdoc cref="Mesh.Hints"/>
    public int[] Hints { get; }

    /// <summary>The problem with the functions of the time at which the step begins.</summary>
    public FiniteHorizonProblem Now { get; private set; }

    /// <summary>The same at its end, if there is a boundary value to be paid then.</summary>
    public FiniteHorizonProblem Next { get; private set; }

    public void MoveTo(int step)
    {
        Now = problem.AtStep(step);
        Next = problem.Boundary is null ? Now : problem.AtStep(step + 1);
        if (Now.Dynamics != tabulatedDynamics)
        {
            Feet.Fill(Now, workers);
            tabulatedDynamics = Now.Dynamics;
        }

        if (Now.Cost != tabulatedCost)
        {
            workers.For(grid.Count, WorkPerCall * grid.Count * problem.Pairs.Count, TabulateCosts);
            tabulatedCost = Now.Cost;
        }
    }

    /// <summary>Whether all steps have the dynamics of this one.</summary>
    public bool HasSteadyDynamics()
    {
        for (int step = 0; step < problem.Horizon.Steps && problem.AtTime is not null; step++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            if (problem.AtStep(step).Dynamics != tabulatedDynamics)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Kernel.Hot)]
    private void TabulateCosts(int worker, int first, int end)
    {
        FiniteHorizonProblem now = Now;
        CancellationToken cancellation = workers.Cancellation;
        int pairs = problem.Pairs.Count;
        double timeStep = problem.Horizon.Step;
        double[] scratch = new double[FootRow.InWholeBlocks(pairs)];
        Span<double> x = stackalloc double[grid.Dimension];
        for (int node = first; node < end; node++)
        {
            if (problem.Boundary is not null && grid.IsBoundary(node))
            {
                continue;
            }

            grid.Locate(node, x);
            double[] costs = CostRows[node] ?? scratch;
            for (int pair = 0; pair < pairs; pair++)
            {
                cancellation.ThrowIfCancellationRequested();
                costs[pair] = timeStep * now.CostAt(x, pair);
            }

            costs.AsSpan(pairs).Fill(costs[pairs - 1]);
            Costs[node] = costs[0];
            if (costs == scratch && costs.AsSpan().ContainsAnyExcept(costs[0]))
            {
                RequireRoomForRows();
                CostRows[node] = [.. costs];
            }
        }
    }

    private void RequireRoomForRows()
    {
        if (!hasRoomForRows)
        {
            int pairs = problem.Pairs.Count;
            grid.RequireMemory(
                bytesPerNode + Feet.BytesPerNode + (sizeof(double) * pairs),
                MemoryFactor.Controls(pairs)
            );
            hasRoomForRows = true;
        }
    }
}
