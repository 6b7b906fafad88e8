using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StochasticGames.Grids;
using StochasticGames.Optimized.Multigrid;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// The policy q of policy iteration, with the matrices and costs of its two linear equations. They are solved directly,
/// which keeps the density positive, with all its digits where it is tiny.
/// </summary>
internal sealed class Policy
{
    private readonly Scheme scheme;
    private readonly int nodes;
    private readonly int timeSteps;
    private readonly int sides;

    /// <summary>The speed towards each side, for each entry.</summary>
    private readonly double[] q;

    /// <summary>q⁽⁰⁾: the given vector field, or 0, shortened where it is longer than R.</summary>
    public Policy(Scheme scheme, IReadOnlyList<Field>? field)
    {
        this.scheme = scheme;
        nodes = scheme.Torus.Count;
        timeSteps = scheme.TimeSteps;
        sides = scheme.Torus.Sides;
        q = new double[scheme.Entries * sides];
        if (field is not null)
        {
            Sample(field);
        }
    }

    public enum Equation
    {
        /// <summary>Its matrix is I/Δt + A(q).</summary>
        Hjb,

        /// <summary>Its matrix is the transpose.</summary>
        FokkerPlanck,
    }

    /// <summary>
    /// Step (iii), for the state whose residuals were taken last: Reference's <c>Scheme.BestPolicy</c>. The residuals
    /// need the best policy anyway, so this is a copy.
    /// </summary>
    public void Improve() => scheme.BestPolicy.CopyTo(q, 0);

    /// <summary>
    /// Factors the matrix of time step t: Reference's <c>Scheme.StepMatrix</c>, or its transpose. Each row is written
    /// straight from the stencil.
    /// </summary>
    /// <param name="t">The time step.</param>
    /// <param name="equation">Which of the two matrices.</param>
    /// <param name="workers">The threads for this one factorization.</param>
    /// <param name="leak">A node whose diagonal entry is doubled, to make the ergodic matrix regular.</param>
    [MethodImpl(Kernel.Hot)]
    public SparseLu Factor(int t, Equation equation, Workers workers, int? leak = null)
    {
        CancellationToken cancellation = workers.Cancellation;
        int rowLength = sides + 1;
        var a = new CsrMatrix();
        a.FitRows(nodes);
        a.FitEntries(nodes * rowLength);
        for (int node = 0; node < nodes; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            int rowStart = node * rowLength;
            double diagonal = scheme.InverseTimeStep;
            for (int side = 0; side < sides; side++)
            {
                int neighbour = scheme.Torus.Neighbour(node, side);
                double inverseStep = scheme.InverseSteps[side];
                double diffusion = scheme.Viscosity * inverseStep;
                double away = q[(((node * timeSteps) + t) * sides) + side];
                double back = q[(((neighbour * timeSteps) + t) * sides) + Torus.Opposite(side)];
                double speed = equation == Equation.Hjb ? away : back;
                a.Columns[rowStart + side] = neighbour;
                a.Values[rowStart + side] = -(diffusion + speed) * inverseStep;
                diagonal += (diffusion + away) * inverseStep;
            }

            a.Columns[rowStart + sides] = node;
            a.Values[rowStart + sides] = node == leak ? 2 * diagonal : diagonal;
            a.Start[node + 1] = rowStart + rowLength;
        }

        var factors = new SparseLu(a, workers, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return factors;
    }

    /// <summary>
    /// Equals L(m, q) + σF[m] in time step t, Reference's <c>Scheme.RunningCost</c>, plus the terminal cost over Δt in
    /// the last. The state's <see cref="Scheme.Convolved"/> must be at hand.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public double[] RunningCost(State state, int t)
    {
        double[] cost = new double[nodes];
        ReadOnlySpan<double> m = state.M;
        for (int node = 0; node < nodes; node++)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            int entry = (node * timeSteps) + t;
            double lagrangian = scheme.Lagrangian(scheme.Weight(node, m[entry]), Speed(entry));
            cost[node] = lagrangian + scheme.Cost(node, t, m[entry], scheme.Convolved[entry]);
        }

        return cost;
    }

    /// <summary>|q|.</summary>
    private double Speed(int entry)
    {
        double square = 0;
        foreach (double component in q.AsSpan(entry * sides, sides))
        {
            square += component * component;
        }

        return Math.Sqrt(square);
    }

    /// <summary>Agents move against the field, so a positive component leads to the lower side.</summary>
    private void Sample(IReadOnlyList<Field> field)
    {
        for (int entry = 0; entry < scheme.Entries; entry++)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            Span<double> speeds = q.AsSpan(entry * sides, sides);
            for (int axis = 0; axis < field.Count; axis++)
            {
                double component = field[axis](scheme.Point(entry / timeSteps));
                speeds[Torus.LowerSide(axis)] = Math.Max(0, component);
                speeds[Torus.UpperSide(axis)] = Math.Max(0, -component);
            }

            TensorPrimitives.Multiply(speeds, Math.Min(1, scheme.Problem.MaxSpeed / Speed(entry)), speeds);
        }
    }
}
