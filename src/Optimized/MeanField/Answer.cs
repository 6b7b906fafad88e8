using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StochasticGames.Grids;
using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Writes an iterate as a result, in the public order, where the node runs fastest: Reference's <c>Answer</c>. One pass
/// fills all the arrays, and the result takes them over without a copy. This does not heed the token.
/// </summary>
internal sealed class Answer
{
    private readonly Scheme scheme;
    private readonly State state;
    private readonly double[] values;
    private readonly double[] density;

    /// <summary>One array for each axis.</summary>
    private readonly double[][] velocity;

    private Answer(Scheme scheme, MeasuredState iterate)
    {
        this.scheme = scheme;
        state = iterate.State;
        int nodes = scheme.Torus.Count;
        int length = scheme.IsErgodic ? nodes : scheme.Entries + nodes;
        values = new double[length];
        density = new double[length];
        velocity = new double[scheme.Torus.Dimension][];
        for (int axis = 0; axis < velocity.Length; axis++)
        {
            velocity[axis] = new double[length];
        }

        scheme.Workers.Uncancellable.For(nodes, Thresholds.StencilWork * scheme.Entries, (_, first, end) =>
            WriteNodes(first, end)
        );
        if (!scheme.IsErgodic)
        {
            WriteEndsOfHorizon(iterate.TerminalValues);
        }
    }

    public static MeanFieldSolution Of(Scheme scheme, MeasuredState iterate, Stop stop, int iterations)
    {
        var answer = new Answer(scheme, iterate);
        return new MeanFieldSolution
        {
            Status = stop.Status,
            Reason = stop.Reason,
            Iterations = iterations,
            Residual = iterate.Residual,
            ValueResidual = iterate.ValueResidual,
            DensityResidual = iterate.DensityResidual,
            Values = Frozen(answer.values),
            Density = Frozen(answer.density),
            Velocity = [.. scheme.Problem.Grid.Axes.Select(answer.VelocityAlong)],
            ErgodicConstant = scheme.IsErgodic ? iterate.State.Lambda : null,
        };
    }

    private static ImmutableArray<double> Frozen(double[] array) => ImmutableCollectionsMarshal.AsImmutableArray(array);

    private GridField VelocityAlong(Axis axis, int number) =>
        MeanFieldSolution.VelocityAlong(axis, Frozen(velocity[number]));

    [MethodImpl(Kernel.Hot)]
    private void WriteNodes(int firstNode, int endNode)
    {
        Span<double> p = stackalloc double[scheme.Torus.Sides];
        for (int node = firstNode; node < endNode; node++)
        {
            for (int t = 0; t < scheme.TimeSteps; t++)
            {
                int entry = (node * scheme.TimeSteps) + t;
                int place = (t * scheme.Torus.Count) + node;
                values[place] = state.U[entry];

                // The initial density comes first, since the entry holds mₜ₊₁.
                density[scheme.InitialDensity.Length + place] = state.M[entry];
                double s = scheme.UpwindGradient(state.All, node, t, p);
                if (s == 0)
                {
                    continue;
                }

                double freeSpeed = scheme.Weight(node, state.M[entry]) * scheme.Problem.Hamiltonian.Slope(s);
                double speedPerDescent = Math.Min(freeSpeed, scheme.Problem.MaxSpeed) / s;
                for (int axis = 0; axis < velocity.Length; axis++)
                {
                    double upwards = speedPerDescent * p[Torus.UpperSide(axis)];
                    double downwards = speedPerDescent * p[Torus.LowerSide(axis)];
                    velocity[axis][place] = upwards - downwards;
                }
            }
        }
    }

    /// <summary>m at time 0, and u at time T. The velocity at time T repeats the step before it.</summary>
    private void WriteEndsOfHorizon(double[] terminalValues)
    {
        int nodes = scheme.Torus.Count;
        int timeT = scheme.Entries;
        scheme.InitialDensity.CopyTo(density, 0);
        terminalValues.CopyTo(values, timeT);
        foreach (double[] component in velocity)
        {
            Array.Copy(component, timeT - nodes, component, timeT, nodes);
        }
    }
}
