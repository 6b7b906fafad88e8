using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// The terms that the residuals and the Jacobian have in common. Adds −∂ₜu − εΔu + λ to the HJB rows of the result, and
/// sets its Fokker–Planck rows to ∂ₜm − εΔm plus the net outflow. Reference has these in <c>Scheme.StepMatrix</c> and
/// its transpose. Here each node gathers its inflow from its neighbours, so that threads never write to the same row.
/// </summary>
/// <remarks>The data at times 0 and T are left to the caller.</remarks>
internal static class Transport
{
    /// <summary>The flow towards each side is the given speed times the density.</summary>
    public static void AddWithSpeeds(Scheme scheme, State state, double[] speeds, State result) =>
        Add(scheme, state, speeds, timesDensity: true, result);

    /// <summary>The flow towards each side is given as such.</summary>
    public static void AddWithFlows(Scheme scheme, State state, double[] flows, State result) =>
        Add(scheme, state, flows, timesDensity: false, result);

    private static void Add(Scheme scheme, State state, double[] flows, bool timesDensity, State result) =>
        scheme.Workers.For(scheme.Torus.Count, Thresholds.StencilWork * scheme.Entries, (_, first, end) =>
            AddAtNodes(scheme, state, flows, timesDensity, result.All, first, end)
        );

    [MethodImpl(Kernel.Hot)]
    private static void AddAtNodes(
        Scheme scheme,
        State state,
        double[] flows,
        bool timesDensity,
        double[] result,
        int firstNode,
        int endNode
    )
    {
        double[] x = state.All;
        Torus torus = scheme.Torus;
        int densityStart = scheme.Entries;
        int timeSteps = scheme.TimeSteps;
        int sides = torus.Sides;
        double inverseTimeStep = scheme.InverseTimeStep;
        double viscosity = scheme.Viscosity;
        double lambda = scheme.IsErgodic ? state.Lambda : 0;
        for (int node = firstNode; node < endNode; node++)
        {
            for (int t = 0; t < timeSteps; t++)
            {
                int entry = (node * timeSteps) + t;
                double u = x.At(entry);
                double m = x.At(densityStart + entry);
                double fallOfU = t + 1 < timeSteps ? u - x.At(entry + 1) : u;
                double riseOfM = t > 0 ? m - x.At(densityStart + entry - 1) : m;
                double hjb = lambda + (inverseTimeStep * fallOfU);
                double fokkerPlanck = inverseTimeStep * riseOfM;
                for (int side = 0; side < sides; side++)
                {
                    int other = (torus.Neighbour(node, side) * timeSteps) + t;
                    double inverseStep = scheme.InverseSteps.At(side);
                    double otherM = x.At(densityStart + other);
                    double away = flows.At((entry * sides) + side);
                    double back = flows.At((other * sides) + Torus.Opposite(side));
                    double outflow = timesDensity ? (away * m) - (back * otherM) : away - back;
                    hjb += viscosity * inverseStep * inverseStep * (u - x.At(other));
                    fokkerPlanck += inverseStep * ((viscosity * inverseStep * (m - otherM)) + outflow);
                }

                result.At(entry) += hjb;
                result.At(densityStart + entry) = fokkerPlanck;
            }
        }
    }
}
