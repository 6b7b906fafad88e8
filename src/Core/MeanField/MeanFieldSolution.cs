using System.Collections.Immutable;
using System.Runtime.InteropServices;
using StochasticGames.Grids;

namespace StochasticGames.MeanField;

/// <summary>
/// An equilibrium on the grid. The values are u. Under a horizon every array holds the times 0, Δt, …, T one after
/// the other. The residual is the larger of the two equations'.
/// </summary>
public sealed record MeanFieldSolution : Solution
{
    /// <summary>m, which is not negative and has mass 1 at each time.</summary>
    public required ImmutableArray<double> Density { get; init; }

    /// <summary>
    /// The agents' best velocity −Hₚ(Du), named <c>velocity_x</c> for each axis x. Time T repeats the step before it.
    /// </summary>
    public required IReadOnlyList<GridField> Velocity { get; init; }

    /// <summary>λ, the cost per unit of time; null under a horizon.</summary>
    public double? ErgodicConstant { get; init; }

    /// <summary>The largest residual of the HJB equation.</summary>
    public required double ValueResidual { get; init; }

    /// <summary>The largest residual of the Fokker–Planck equation.</summary>
    public required double DensityResidual { get; init; }

    /// <summary>
    /// What one agent gains by a best response to <see cref="Density"/>: per unit of time, or in all from the initial
    /// density. The others play the policy that made that density in policy iteration, and <see cref="Velocity"/>
    /// otherwise. It is null if the solve was cancelled or the best response was not found.
    /// </summary>
    public double? Exploitability { get; init; }

    internal static GridField VelocityAlong(Axis axis, ImmutableArray<double> values) =>
        new("velocity_" + axis.Name, values);

    /// <summary>
    /// The answer of a solve that was cancelled while it was set up: a uniform crowd at rest, with unknown residuals.
    /// </summary>
    internal static MeanFieldSolution Unstarted(MeanFieldProblem problem)
    {
        int instants = problem.Horizon is null ? 1 : problem.Horizon.Steps + 1;
        int length = problem.Grid.Count * instants;
        ImmutableArray<double> zeros = ImmutableCollectionsMarshal.AsImmutableArray(new double[length]);
        double[] uniform = new double[length];
        Array.Fill(uniform, problem.MeanDensity);
        return new MeanFieldSolution
        {
            Status = Stop.Cancelled.Status,
            Reason = Stop.Cancelled.Reason,
            Iterations = 0,
            Residual = double.PositiveInfinity,
            ValueResidual = double.PositiveInfinity,
            DensityResidual = double.PositiveInfinity,
            Values = zeros,
            Density = ImmutableCollectionsMarshal.AsImmutableArray(uniform),
            Velocity = [.. problem.Grid.Axes.Select(axis => VelocityAlong(axis, zeros))],
            ErgodicConstant = problem.Horizon is null ? 0 : null,
        };
    }
}
