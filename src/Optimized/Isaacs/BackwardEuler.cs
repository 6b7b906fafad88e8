using System.Runtime.CompilerServices;
using StochasticGames.Isaacs;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Equals Reference's <c>BackwardEuler</c>. All steps share one grid's memory, and its tables too unless the problem
/// depends on the time. <c>auto</c> starts each step on the line through the two later slices.
/// </summary>
internal sealed class BackwardEuler(IsaacsProblem problem, TimeMarch march, Workers workers)
{
    private Workspace? workspace;

    /// <summary>The slice before the later one.</summary>
    private double[]? secondLater;

    public void Run()
    {
        march.Begin(workers.Cancellation);
        while (march.BeginStep())
        {
            Workspace tools = MoveToNextTime();
            Start(tools);
            march.EndStep(SolveStep(tools), () =>
            {
                tools.Policy.ImproveBoth();
                return tools.Policy.Named();
            });
        }
    }

    private Workspace MoveToNextTime()
    {
        if (workspace is null)
        {
            workspace = new Workspace(new Approximation(march.Next, workers, march.Step));
            march.Step.Later.CopyTo(workspace.Current.V, 0);
            workspace.Current.Prepare();
        }
        else if (problem.AtTime is not null)
        {
            workspace.Current.MoveTo(march.Next);
        }

        return workspace;
    }

    /// <summary>The inner values are still those of the later slice.</summary>
    private void Start(Workspace tools)
    {
        if (march.StepOptions.Method != IsaacsMethod.Auto)
        {
            tools.Policy.ImproveBoth();
            return;
        }

        // The terminal values may have a kink or a jump, so no line is drawn through them.
        Approximation current = tools.Current;
        if (march.StepsTaken >= 2)
        {
            workers.For(current.Lines.Count, current.V.Length, (_, first, end) => Extrapolate(current, first, end));
        }

        if (march.StepsTaken >= 1)
        {
            secondLater ??= new double[current.V.Length];
            march.Step.Later.CopyTo(secondLater, 0);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Extrapolate(Approximation current, int firstLine, int endLine)
    {
        double[] v = current.V;
        double[] before = secondLater!;
        foreach (int origin in current.Lines.Origins.AsSpan(firstLine..endLine))
        {
            for (int node = origin + current.Lines.First; node < origin + current.Lines.End; node++)
            {
                v[node] += v[node] - before[node];
            }
        }
    }

    private SolvedStep SolveStep(Workspace tools)
    {
        Approximation current = tools.Current;
        IsaacsOptions options = march.StepOptions;
        var progress = new IsaacsProgress(options, CancellationToken.None);
        var solver = new GridSolver(tools, options, options.Tolerance, progress) { Scales = march.Scales };
        Stop stop = solver.Solve();
        current.RequireMonotone();
        double residual = Vectors.Norm(current.Residual, workers);
        double error = solver.ErrorOf(residual, stop);
        return new SolvedStep(stop, current.V, Vectors.Norm(current.V, workers), residual, error, current.Scale);
    }
}
