using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Fills each <see cref="Level"/>: the finest from the Jacobian, and each other from the one above it.
/// </summary>
internal static class LevelCoefficients
{
    /// <summary>
    /// Keeps what a sweep can smooth: the diagonal of Hₚₚ, and a cost that rises with the density. The kernel and any
    /// attraction to crowds are left to the Krylov method.
    /// </summary>
    public static void FromJacobian(Scheme scheme, Jacobian jacobian, Level finest) =>
        scheme.Workers.For(scheme.Torus.Count, Thresholds.StencilWork * scheme.Entries, (_, first, end) =>
            FillNodes(scheme, jacobian, finest, first, end)
        );

    /// <summary>
    /// Sums the links between merged cells. Terms of second order are halved along a merged axis, since the distance of
    /// the cells has doubled.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public static void FromFinerLevel(Scheme scheme, Level fine, int[] parents, Level coarse)
    {
        Array.Clear(coarse.Volumes);
        Array.Clear(coarse.Diffusion);
        Array.Clear(coarse.Links);
        Array.Clear(coarse.Coupling);
        int sides = fine.Torus.Sides;
        int timeSteps = scheme.TimeSteps;
        for (int node = 0; node < parents.Length; node++)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            int parent = parents[node];
            coarse.Volumes[parent] += fine.Volumes[node];
            for (int t = 0; t < timeSteps; t++)
            {
                coarse.Coupling[(parent * timeSteps) + t] += fine.Coupling[(node * timeSteps) + t];
            }

            for (int side = 0; side < sides; side++)
            {
                bool isInsideParent = parents[fine.Torus.Neighbour(node, side)] == parent;
                if (isInsideParent)
                {
                    continue;
                }

                int axis = Torus.AxisOf(side);
                float stepRatio = (float)(fine.Torus.Steps[axis] / coarse.Torus.Steps[axis]);
                coarse.Diffusion[(parent * sides) + side] += stepRatio * fine.Diffusion[(node * sides) + side];
                for (int t = 0; t < timeSteps; t++)
                {
                    ref Level.Link from = ref fine.Links[(((node * timeSteps) + t) * sides) + side];
                    ref Level.Link to = ref coarse.Links[(((parent * timeSteps) + t) * sides) + side];
                    to.Drift += from.Drift;
                    to.Inflow += from.Inflow;
                    to.Steering += stepRatio * from.Steering;
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void FillNodes(Scheme scheme, Jacobian jacobian, Level level, int firstNode, int endNode)
    {
        int sides = scheme.Torus.Sides;
        int timeSteps = scheme.TimeSteps;
        for (int node = firstNode; node < endNode; node++)
        {
            level.Volumes[node] = 1;
            for (int side = 0; side < sides; side++)
            {
                double inverseStep = scheme.InverseSteps[side];
                int neighbour = scheme.Torus.Neighbour(node, side);
                level.Diffusion[(node * sides) + side] = scheme.Viscosity * inverseStep * inverseStep;
                for (int t = 0; t < timeSteps; t++)
                {
                    int entry = (node * timeSteps) + t;
                    int other = (neighbour * timeSteps) + t;
                    ref Jacobian.EntryCoefficients here = ref jacobian.Coefficients[entry];
                    ref Jacobian.EntryCoefficients there = ref jacobian.Coefficients[other];
                    double away = jacobian.Directions[(entry * sides) + side];
                    double back = jacobian.Directions[(other * sides) + Torus.Opposite(side)];

                    // An outflow that congestion makes fall with the density is taken as an inflow from the other side.
                    double inflow =
                        (Math.Max(0, there.FlowByDensity) * back) + (Math.Max(0, -here.FlowByDensity) * away);
                    double steering = FlowByOwnDescent(here, away) + FlowByOwnDescent(there, back);
                    level.Coupling[entry] = Math.Min(0, here.HjbByDensity);
                    level.Links[(entry * sides) + side] = new Level.Link
                    {
                        Drift = (float)(here.Speed * away * inverseStep),
                        Inflow = (float)(inflow * inverseStep),
                        Steering = (float)(steering * inverseStep * inverseStep),
                    };
                }
            }
        }
    }

    /// <summary>∂(mqⱼ)/∂Pⱼ, a diagonal entry of m Hₚₚ, for a side whose component of the direction is given.</summary>
    [MethodImpl(Kernel.Inline)]
    private static double FlowByOwnDescent(in Jacobian.EntryCoefficients own, double direction) =>
        direction > 0 ? Math.Max(0, own.FlowAcross + ((own.FlowAlong - own.FlowAcross) * direction * direction)) : 0;
}
