using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Linear;
using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.Control;

/// <summary>One step of Algorithm 3 of Alla, Falcone and Kalise: improve the policy at V, then solve (2.13).</summary>
internal sealed class PolicyIteration(Bellman bellman, ControlOptions options, StoppingRule rule)
{
    /// <summary>Relative: what rounding can make of a tie.</summary>
    private const double Tie = 1e-14;

    /// <summary>Of a correction: well below any tolerance, and still within reach of multigrid.</summary>
    private const double LinearTolerance = 1e-11;

    private readonly Mesh mesh = bellman.Mesh;
    private readonly CancellationToken cancellation = bellman.Mesh.Cancellation;
    private int[]? policy;

    /// <param name="v">Vᵏ.</param>
    /// <param name="tv">
    /// Holds TVᵏ as <see cref="Bellman.Apply"/> has just left it, and receives the new policy's value.
    /// </param>
    public void Step(double[] v, double[] tv)
    {
        if (policy is null && options is { Method: ControlMethod.PolicyIteration, FirstControl: { } first })
        {
            policy = Everywhere(first);
        }
        else
        {
            policy ??= Everywhere(control: 0);
            Improve(policy, v, tv);
        }

        v.CopyTo(tv, 0);
        if (options.LinearEvaluation || options.Method == ControlMethod.Auto)
        {
            EvaluateByLinearSolver(policy, tv);
        }
        else
        {
            EvaluateByIteration(policy, tv);
        }
    }

    /// <summary>Solves (2.13) for the choices. V holds a guess, and receives their value.</summary>
    public void EvaluateByLinearSolver(int[] choices, double[] v)
    {
        if (mesh.Scheme.IsTimed)
        {
            EvaluateByElimination(choices, v);
        }
        else
        {
            EvaluateByMultigrid(choices, v);
        }
    }

    private int[] Everywhere(int control)
    {
        int[] choices = new int[mesh.Grid.Count];
        mesh.EachLine(
            [MethodImpl(Kernel.Hot)]
            (search, origin) =>
            {
                for (int node = origin; node < origin + mesh.Length; node++)
                {
                    choices[node] = mesh.IsFixed[node] ? INodeSearch.Leaves : ChoiceOf(search, node, control);
                }
            }
        );
        return choices;
    }

    /// <summary>
    /// The choice that stands for a control. Where a state constraint forbids it, the first that is allowed.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private int ChoiceOf(INodeSearch search, int node, int control)
    {
        int fallback = INodeSearch.Leaves;
        int choices = search.Choices(node);
        for (int choice = 0; choice < choices; choice++)
        {
            int other = search.ControlOf(node, choice);
            if (other == control && IsAllowed(search, node, choice))
            {
                return choice;
            }

            bool comesFirst = fallback == INodeSearch.Leaves || other < search.ControlOf(node, fallback);
            if (comesFirst && IsAllowed(search, node, choice))
            {
                fallback = choice;
            }
        }

        return fallback;
    }

    private bool IsAllowed(INodeSearch search, int node, int choice) =>
        !mesh.Scheme.IsConstrained || search.StaysInBox(node, choice);

    /// <summary>(2.14). A node keeps its choice unless another is better by more than rounding.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Improve(int[] current, double[] v, double[] tv)
    {
        var chain = PolicyChain.Of(mesh, current);
        double[] kept = chain.Costs;
        chain.Matrix.MultiplyAdd(v, kept, mesh.Workers);
        for (int node = 0; node < v.Length; node++)
        {
            if (tv[node] < kept[node] - (Tie * Math.Abs(kept[node])))
            {
                current[node] = bellman.Choices[node];
            }
        }
    }

    /// <summary>(3.1), with the outer loop's stopping rule.</summary>
    private void EvaluateByIteration(int[] current, double[] v)
    {
        var chain = PolicyChain.Of(mesh, current);
        double[] next = new double[v.Length];
        bool isDone = false;
        while (!isDone)
        {
            cancellation.ThrowIfCancellationRequested();
            chain.Costs.CopyTo(next, 0);
            chain.Matrix.MultiplyAdd(v, next, mesh.Workers);
            DropUnderflow(next);
            isDone = rule.EndsEvaluation(v, next);
            next.CopyTo(v, 0);
        }
    }

    /// <summary>Times need every entry to its own relative accuracy, which only elimination gives.</summary>
    private void EvaluateByElimination(int[] current, double[] v)
    {
        var system = PolicyChain.AsSystem(mesh, current);
        var factors = new SparseLu(system.Matrix, mesh.Workers, cancellation);
        cancellation.ThrowIfCancellationRequested();
        factors.Solve(system.Costs, v);
        DropUnderflow(v);
    }

    /// <summary>Corrects the last policy's value, by elimination if multigrid stalls.</summary>
    private void EvaluateByMultigrid(int[] current, double[] v)
    {
        var system = PolicyChain.AsSystem(mesh, current);
        double[] residual = system.Costs;
        system.Matrix.Residual(system.Costs, v, residual, mesh.Workers);
        DropRounding(residual, v);
        var multigrid = new LinearOptions { Method = LinearMethod.Aggregation, Tolerance = LinearTolerance };
        LinearSolution correction = LinearSolver.Solve(
            system.Matrix,
            [.. residual],
            multigrid,
            mesh.Workers,
            cancellation
        );
        if (correction.Status == SolveStatus.Stalled)
        {
            LinearOptions direct = multigrid with { Method = LinearMethod.SparseLu };
            correction = LinearSolver.Solve(system.Matrix, residual, direct, mesh.Workers, cancellation);
        }

        cancellation.ThrowIfCancellationRequested();
        TensorPrimitives.Add(v, correction.Values.AsSpan(), v);
    }

    /// <summary>The rounding of huge values would be all that a linear solver sees of the residual.</summary>
    private void DropRounding(double[] residual, double[] v)
    {
        if (OwnSizes.Of(mesh.Scheme, v, Vectors.Norm(v)) is not { } sizes)
        {
            return;
        }

        double rounding = Accuracy.Rounding(mesh.Scheme) / 2;
        for (int node = 0; node < v.Length; node++)
        {
            if (Math.Abs(residual[node]) <= rounding * sizes.At(v, node))
            {
                residual[node] = 0;
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void DropUnderflow(double[] v)
    {
        Scheme scheme = mesh.Scheme;
        if (!scheme.IsTimed)
        {
            return;
        }

        for (int node = 0; node < v.Length; node++)
        {
            v[node] = scheme.Stored(v[node]);
        }
    }
}
