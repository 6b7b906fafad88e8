using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// One level of <see cref="CoupledMultigrid"/>: a five-point approximation J̃ of the Jacobian, with each equation
/// summed over a cell. Reference has nothing like it. It only preconditions, so an error here costs time, but no
/// accuracy.
/// </summary>
/// <remarks>
/// For a cell of volume V, with sums over its sides j, the rows are
/// <code>
///   V(uₜ − uₜ₊₁)/Δt + Σ (εⱼ + driftⱼ)(u − uⱼ) + coupling · m + Vλ
///   V(mₜ − mₜ₋₁)/Δt + Σ [εⱼ(m − mⱼ) + outflowⱼ · m − inflowⱼ · mⱼ + steeringⱼ · (u − uⱼ)]
/// </code>
/// where the outflow towards a side is the neighbour's inflow from the opposite one.
/// </remarks>
internal sealed class Level(Torus torus, int timeSteps, double inverseTimeStep, CancellationToken cancellation)
{
    private readonly int entries = torus.Count * timeSteps;
    private readonly Pivot[] pivots = new Pivot[torus.Count * timeSteps];

    public enum Sweep
    {
        Forward,
        Backward,
    }

    public Torus Torus => torus;

    /// <summary>V for each node, in cells of the finest level.</summary>
    public double[] Volumes { get; } = new double[torus.Count];

    /// <summary>εⱼ for each node and side.</summary>
    public double[] Diffusion { get; } = new double[torus.Count * torus.Sides];

    /// <summary>For each entry and side.</summary>
    public Link[] Links { get; } = new Link[torus.Count * timeSteps * torus.Sides];

    /// <summary>For each entry. It is never positive.</summary>
    public double[] Coupling { get; } = new double[torus.Count * timeSteps];

    public State NewState() => new(torus.Count, timeSteps);

    /// <summary>
    /// Eliminates along each node's line of times, whose matrix is block tridiagonal with 2×2 blocks. A time step takes
    /// only m from the one before and only u from the one after, so the elimination changes one number of each block.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void Factor()
    {
        int sides = torus.Sides;
        for (int node = 0; node < torus.Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            double timeWeight = inverseTimeStep * Volumes[node];
            double fillIn = 0;
            for (int t = 0; t < timeSteps; t++)
            {
                int entry = (node * timeSteps) + t;
                double hjbByU = timeWeight;
                double hjbByM = Coupling[entry];
                double fokkerPlanckByU = 0;
                double fokkerPlanckByM = timeWeight;
                for (int side = 0; side < sides; side++)
                {
                    int other = (torus.Neighbour(node, side) * timeSteps) + t;
                    Link link = Links.At((entry * sides) + side);
                    double diffusion = Diffusion.At((node * sides) + side);
                    double outflow = Links.At((other * sides) + Torus.Opposite(side)).Inflow;
                    hjbByU = hjbByU + diffusion + link.Drift;
                    fokkerPlanckByU += link.Steering;
                    fokkerPlanckByM += diffusion + outflow;
                }

                fokkerPlanckByU -= fillIn;
                double inverseDeterminant = 1 / ((hjbByU * fokkerPlanckByM) - (hjbByM * fokkerPlanckByU));
                pivots[entry] = new Pivot(
                    UByHjb: fokkerPlanckByM * inverseDeterminant,
                    UByFokkerPlanck: -hjbByM * inverseDeterminant,
                    MByHjb: -fokkerPlanckByU * inverseDeterminant,
                    MByFokkerPlanck: hjbByU * inverseDeterminant
                );
                fillIn = timeWeight * timeWeight * pivots[entry].MByHjb;
            }
        }
    }

    /// <summary>
    /// A Gauss–Seidel sweep on J̃x = b. It solves for u and m of one node at all times together, which resolves their
    /// coupling, forward and backward in time, in one pass over memory.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void Relax(State rightSide, State unknowns, Sweep sweep)
    {
        double[] b = rightSide.All;
        double[] x = unknowns.All;
        double lambda = unknowns.Lambda;
        for (int visit = 0; visit < torus.Count; visit++)
        {
            cancellation.ThrowIfCancellationRequested();
            int node = sweep == Sweep.Backward ? torus.Count - 1 - visit : visit;
            double timeWeight = inverseTimeStep * Volumes.At(node);
            SubstituteForward(node, b, x, lambda * Volumes.At(node), timeWeight);
            SubstituteBackward(node, x, timeWeight);
        }
    }

    /// <summary>
    /// Equals b − J̃x, summed over the cells of each parent, without storing the fine residual. In the ergodic game the
    /// row in place of λ asks for the mass of m.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void RestrictResidual(State rightSide, State unknowns, int[] parents, State coarseResidual)
    {
        double[] b = rightSide.All;
        double[] x = unknowns.All;
        double[] coarse = coarseResidual.All;
        Link[] links = Links;
        int sides = torus.Sides;
        int steps = timeSteps;
        int densityStart = entries;
        int coarseDensityStart = coarseResidual.Entries;
        double lambda = unknowns.Lambda;
        double mass = 0;
        Array.Clear(coarse);
        for (int node = 0; node < torus.Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            double timeWeight = inverseTimeStep * Volumes.At(node);
            double lambdaTerm = lambda * Volumes.At(node);
            int parentStart = parents.At(node) * steps;
            for (int t = 0; t < steps; t++)
            {
                int entry = (node * steps) + t;
                double u = x.At(entry);
                double m = x.At(densityStart + entry);
                double fallOfU = t + 1 < steps ? u - x.At(entry + 1) : u;
                double riseOfM = t > 0 ? m - x.At(densityStart + entry - 1) : m;
                double hjb = lambdaTerm + (Coupling.At(entry) * m) + (timeWeight * fallOfU);
                double fokkerPlanck = timeWeight * riseOfM;
                for (int side = 0; side < sides; side++)
                {
                    int other = (torus.Neighbour(node, side) * steps) + t;
                    ref Link link = ref links.At((entry * sides) + side);
                    double diffusion = Diffusion.At((node * sides) + side);
                    double outflow = links.At((other * sides) + Torus.Opposite(side)).Inflow;
                    double descent = u - x.At(other);
                    double leaving = (diffusion + outflow) * m;
                    double entering = (diffusion + link.Inflow) * x.At(densityStart + other);
                    hjb += (diffusion + link.Drift) * descent;
                    fokkerPlanck += leaving - entering + (link.Steering * descent);
                }

                coarse.At(parentStart + t) += b.At(entry) - hjb;
                coarse.At(coarseDensityStart + parentStart + t) += b.At(densityStart + entry) - fokkerPlanck;
            }

            mass += Volumes.At(node) * x.At(densityStart + (node * steps));
        }

        bool isErgodic = inverseTimeStep == 0;
        coarseResidual.Lambda = isErgodic ? rightSide.Lambda - mass : 0;
    }

    /// <summary>Solves each time step of a node in turn, as if the u of the step after it were 0.</summary>
    [MethodImpl(Kernel.Inline)]
    private void SubstituteForward(int node, double[] b, double[] x, double lambdaTerm, double timeWeight)
    {
        Link[] links = Links;
        int sides = torus.Sides;
        int steps = timeSteps;
        int densityStart = entries;
        double earlierM = 0;
        for (int t = 0; t < steps; t++)
        {
            int entry = (node * steps) + t;
            double hjb = b.At(entry) - lambdaTerm;
            double fokkerPlanck = b.At(densityStart + entry);
            for (int side = 0; side < sides; side++)
            {
                int other = (torus.Neighbour(node, side) * steps) + t;
                ref Link link = ref links.At((entry * sides) + side);
                double diffusion = Diffusion.At((node * sides) + side);
                double otherU = x.At(other);
                hjb += (diffusion + link.Drift) * otherU;
                fokkerPlanck += ((diffusion + link.Inflow) * x.At(densityStart + other)) + (link.Steering * otherU);
            }

            fokkerPlanck += timeWeight * earlierM;
            ref Pivot pivot = ref pivots.At(entry);
            double m = (pivot.MByHjb * hjb) + (pivot.MByFokkerPlanck * fokkerPlanck);
            x.At(entry) = (pivot.UByHjb * hjb) + (pivot.UByFokkerPlanck * fokkerPlanck);
            x.At(densityStart + entry) = m;
            earlierM = m;
        }
    }

    /// <summary>Adds what the u of each time step does to the step before it.</summary>
    [MethodImpl(Kernel.Inline)]
    private void SubstituteBackward(int node, double[] x, double timeWeight)
    {
        int first = node * timeSteps;
        int densityStart = entries;
        double laterU = 0;
        for (int entry = first + timeSteps - 1; entry >= first; entry--)
        {
            ref Pivot pivot = ref pivots.At(entry);
            x.At(densityStart + entry) += pivot.MByHjb * timeWeight * laterU;
            laterU = x.At(entry) + (pivot.UByHjb * timeWeight * laterU);
            x.At(entry) = laterU;
        }
    }

    /// <summary>Single precision does for a preconditioner, and halves the memory that a sweep reads.</summary>
    internal struct Link
    {
        /// <summary>The rate at which an agent moves to this side.</summary>
        public float Drift;

        /// <summary>The flow from this side, per unit of the density there.</summary>
        public float Inflow;

        /// <summary>The flow to this side, per unit by which u is lower there.</summary>
        public float Steering;
    }

    /// <summary>The inverse of a diagonal block after elimination: u and m, by the right side of each row.</summary>
    private readonly record struct Pivot(double UByHjb, double UByFokkerPlanck, double MByHjb, double MByFokkerPlanck);
}
