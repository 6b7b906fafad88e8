using System.Runtime.CompilerServices;
using StochasticGames.Isaacs;
using StochasticGames.Linear;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// The method <c>auto</c> on one grid: both players improve at once, and one geometric cycle corrects v. Where that
/// cycle converges badly, algebraic multigrid takes its place. Where Newton's steps stop helping, nested policy
/// iteration does. Along a single continuous axis, elimination is cheaper than any cycle.
/// </summary>
internal sealed class NewtonMultigrid
{
    /// <summary>A step is idle unless it takes the residual below this share of its record.</summary>
    private const double Progress = 0.5;

    /// <summary>A residual that falls by this factor in a step shows that the policy has settled.</summary>
    private const double FallWhenSettled = 6;

    /// <summary>About what one cycle gains, so a residual within this factor of its goal needs no second one.</summary>
    private const double GainOfACycle = 16;

    /// <summary>A step that left more than this share of the residual puts the cycle in doubt.</summary>
    private const double SlowFall = 0.7;

    /// <summary>A cycle that is in doubt must leave less than this share of the linear residual.</summary>
    private const double GoodCycle = 0.2;

    /// <summary>The policy is about to change, so an algebraic solve gains only three digits.</summary>
    private const double AlgebraicReduction = 1e-3;

    private readonly Approximation current;
    private readonly StoppingRule rule;
    private readonly Workspace workspace;
    private readonly Stencil stencil;
    private readonly StallWatch norms = new(Progress);
    private double norm;
    private double previousNorm = double.PositiveInfinity;
    private int steps;
    private bool isStuck;

    public NewtonMultigrid(Workspace workspace, StoppingRule rule)
    {
        this.workspace = workspace;
        this.rule = rule;
        current = workspace.Current;
        stencil = workspace.Stencil;
        KeepBetweenObstacles();
        norm = workspace.Linearization.Run();
    }

    private Policy Policy => workspace.Policy;

    /// <summary>
    /// With one player and exact solves, Newton's steps are policy iteration. They then always gain, though a free
    /// boundary may move by only one cell in each.
    /// </summary>
    private int StepsOfGrace => workspace.Band is not null && !HasTwoPlayers(current.Problem) ? current.Grid.Count : 0;

    /// <summary>One step. It leaves F(v) − v in the approximation, and returns its norm.</summary>
    public double Step()
    {
        steps++;
        norms.Note(steps, norm);
        if (norm > 0)
        {
            Correct();
        }

        previousNorm = norm;
        norm = workspace.Linearization.Run();
        return norm;
    }

    private static bool HasTwoPlayers(IsaacsProblem problem)
    {
        bool maxChooses =
            problem.MaxControls.Count > 1 || problem.MaxResponse is not null || problem.MaxDriftRadius > 0;
        bool minChooses =
            problem.MinControls.Count > 1 || problem.MinResponse is not null || double.IsFinite(problem.MinDriftCost);
        return (maxChooses || problem.MaxStop is not null) && (minChooses || problem.MinStop is not null);
    }

    private void Correct()
    {
        // Newton's steps would undo what nested policy iteration has gained, so there is no way back to them.
        isStuck |= Thresholds.MostIdleNewtonSteps.IsExceededBy(norms.IdleIterations - StepsOfGrace);
        if (!isStuck && !workspace.IsAlgebraic && TryStencil())
        {
            return;
        }

        Policy.ImproveBoth();
        if (isStuck)
        {
            new NestedPolicyIteration(current, Policy, rule, new IsaacsOptions { Method = IsaacsMethod.AmgPi }).Step();
        }
        else
        {
            double target = Math.Max(rule.LinearTarget(), AlgebraicReduction * rule.RootMeanSquare);
            Policy.Evaluation.Solve(new LinearOptions(), target);
        }

        KeepBetweenObstacles();
    }

    /// <summary>Corrects v by the stencil's system. If that fails, the stencil is given up.</summary>
    private bool TryStencil()
    {
        bool hasCorrected = workspace.Band is { } band ? TryElimination(band) : TryGeometricCycles();
        workspace.IsAlgebraic = !hasCorrected;
        return hasCorrected;
    }

    [MethodImpl(Kernel.Hot)]
    private bool TryElimination(BandElimination band)
    {
        double[] correction = workspace.Correction;
        if (!band.TrySolve(current.Residual, correction))
        {
            return false;
        }

        double[] v = current.V;
        foreach (int origin in current.Lines.Origins)
        {
            for (int node = origin + current.Lines.First; node < origin + current.Lines.End; node++)
            {
                v[node] = Math.Clamp(v[node] + correction[node], current.MaxStop[node], current.MinStop[node]);
            }
        }

        return true;
    }

    private bool TryGeometricCycles()
    {
        GeometricMultigrid multigrid = workspace.Multigrid;
        current.Workers.For(current.V.Length, current.V.Length, (_, first, end) => PoseCorrection(first, end));
        multigrid.Coarsen();
        multigrid.Cycle();

        // Once the policy has settled, the cycle limits the rate, and a second one is cheaper than a new linearization.
        bool hasSettled = double.IsFinite(previousNorm) ? norm < previousNorm / FallWhenSettled : !current.CanStop;
        if (hasSettled && norm > GainOfACycle * rule.Goal)
        {
            multigrid.Cycle();
        }

        bool isInDoubt = current.V.Length <= Thresholds.LargestAlwaysChecked || norm > SlowFall * previousNorm;
        for (int cycles = 1; isInDoubt && multigrid.ResidualNorm() is not < GoodCycle; cycles++)
        {
            if (cycles == Thresholds.MostGeometricCycles)
            {
                return false;
            }

            multigrid.Cycle();
        }

        AddCorrection(norm);
        return true;
    }

    /// <summary>b = r/‖r‖∞, which single precision can hold at any scale, and x = 0.</summary>
    [MethodImpl(Kernel.Hot)]
    private void PoseCorrection(int first, int end)
    {
        float[] b = stencil.B;
        double[] residual = current.Residual;
        double inverse = 1 / norm;
        for (int node = first; node < end; node++)
        {
            b.At(node) = (float)(residual.At(node) * inverse);
        }

        Array.Clear(stencil.X, first, end - first);
    }

    private void KeepBetweenObstacles() => AddCorrection(factor: 0);

    /// <summary>v ← v + factor·x, kept between the obstacles. An x that is not finite counts as 0.</summary>
    private void AddCorrection(double factor) =>
        current.Workers.For(current.Lines.Count, 2L * current.V.Length, (_, first, end) =>
            AddCorrection(factor, first, end)
        );

    [MethodImpl(Kernel.Hot)]
    private void AddCorrection(double factor, int firstLine, int endLine)
    {
        double[] v = current.V;
        float[] x = stencil.X;
        NodeTable low = current.MaxStop;
        NodeTable high = current.MinStop;
        foreach (int origin in current.Lines.Origins.AsSpan(firstLine..endLine))
        {
            int end = origin + current.Lines.End;
            for (int node = origin + current.Lines.First; node < end; node++)
            {
                double change = float.IsFinite(x.At(node)) ? factor * x.At(node) : 0;
                v.At(node) = double.MinNative(double.MaxNative(v.At(node) + change, low[node]), high[node]);
            }
        }
    }
}
