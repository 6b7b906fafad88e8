using System.Numerics.Tensors;
using static StochasticGames.Optimized.Vectors;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Equals one step of (5.1), next = state − J𝓕⁻¹𝓕: Reference's <c>Newton.Step</c>. Nothing is factored. The system is
/// solved by restarted GCR under <see cref="CoupledMultigrid"/>, and only as far as the caller asks.
/// </summary>
/// <remarks>A reduction is the length of the linear system's residual, over the length that it had at first.</remarks>
internal sealed class NewtonSystem(Scheme scheme, bool usesChords)
{
    /// <summary>After a reduction below this, the length of a step says how far the solution is.</summary>
    private const double AccurateReduction = 0.1;

    /// <summary>After a reduction below this, a step is worth going on from.</summary>
    private const double UsefulReduction = 0.5;

    /// <summary>A weight below this would make the squares of the Fokker–Planck rows vanish, and is not used.</summary>
    private const double LeastWeight = 1e-100;

    private readonly Jacobian jacobian = new(scheme) { UsesChords = usesChords };
    private readonly CoupledMultigrid multigrid = new(scheme);

    /// <summary>That of the linear system, with its Fokker–Planck rows weighted.</summary>
    private readonly State residual = scheme.NewState();

    private readonly State unweightedResidual = scheme.NewState();

    /// <summary>The directions z since the last restart, and their products Jz, which are orthonormal.</summary>
    private readonly List<(State Direction, State Product)> basis = [];

    private readonly int mostDirections = Thresholds.KrylovDirections(scheme.Entries);

    private double lastReduction;

    public Scheme Scheme => scheme;

    public bool LastStepWasAccurate => lastReduction < AccurateReduction;

    public bool LastStepWasUseful => lastReduction < UsefulReduction;

    /// <summary>A step of Newton's method.</summary>
    /// <param name="state">Is left as it is.</param>
    /// <param name="reduction">How far to solve the linear system.</param>
    /// <param name="extraResidual">Is added to the HJB rows of 𝓕, unless it is empty.</param>
    /// <param name="persists">If not, a slow linear solve is given up.</param>
    public State Step(State state, double reduction, ReadOnlySpan<double> extraResidual = default, bool persists = true)
    {
        scheme.Residuals(state, residual);
        AddMultiple(residual.U[..extraResidual.Length], 1, extraResidual);
        jacobian.Load(state, coupled: true);
        if (scheme.IsErgodic)
        {
            // No step can change the sum of the Fokker–Planck rows, which is rounding.
            TensorPrimitives.Subtract(residual.M, Sum(residual.M) / scheme.Entries, residual.M);
        }

        return Solve(state, reduction, persists);
    }

    /// <summary>
    /// A Newton step on the HJB equation alone, while the density stays. By (5.2) that is a step of Howard's algorithm.
    /// </summary>
    public State HowardStep(State state, double reduction)
    {
        scheme.Residuals(state, residual);
        jacobian.Load(state, coupled: false);
        residual.M.Clear();
        return Solve(state, reduction, persists: true);
    }

    private static double Length(State v) => Math.Sqrt(Dot(v.All, v.All));

    private static void Subtract(State from, double factor, State v) =>
        TensorPrimitives.MultiplyAddEstimate(v.All, -factor, from.All, from.All);

    private State Solve(State state, double reduction, bool persists)
    {
        multigrid.Load(jacobian);
        double weight = FokkerPlanckWeight(state);
        TensorPrimitives.Multiply(residual.M, weight, residual.M);

        State next = state.Copy();
        double firstLength = Length(residual);
        double target = reduction * firstLength;
        double length = firstLength;
        double lengthBefore = double.PositiveInfinity;
        int directions = persists ? mostDirections : Math.Min(mostDirections, Thresholds.SlowKrylovDirections);

        // The restarts go on while each at least halves the residual.
        while (length > target && length < lengthBefore / 2)
        {
            RunUntilRestart(state, next, weight, target, directions);
            lengthBefore = persists ? length : 0;
            length = Length(residual);
        }

        lastReduction = firstLength == 0 ? 0 : length / firstLength;
        return next;
    }

    /// <summary>The factor that lets each equation count relative to the size of its own unknown.</summary>
    private double FokkerPlanckWeight(State state)
    {
        // At the start u is 0, and its residual tells how large it will be.
        double valueSize = state.ValueSize > 0 ? state.ValueSize : Math.Max(state.ValueSize, Norm(residual.U));
        double weight = Math.Max(valueSize, scheme.Data.LeastScale) / state.DensitySize;
        return weight > LeastWeight ? weight : 1;
    }

    /// <summary>Each step of GCR takes from the residual its part along one more orthonormal product.</summary>
    private void RunUntilRestart(State state, State next, double weight, double target, int directions)
    {
        for (int k = 0; k < directions && Length(residual) > target; k++)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            if (k == basis.Count)
            {
                basis.Add((scheme.NewState(), scheme.NewState()));
            }

            (State direction, State product) = basis[k];
            residual.U.CopyTo(unweightedResidual.U);
            TensorPrimitives.Divide(residual.M, weight, unweightedResidual.M);
            multigrid.Apply(unweightedResidual, direction, state);
            jacobian.Apply(direction, product);
            TensorPrimitives.Multiply(product.M, weight, product.M);
            if (!TryOrthonormalize(k))
            {
                return;
            }

            double part = Dot(product.All, residual.All);
            Subtract(next, part, direction);
            Subtract(residual, part, product);
        }
    }

    /// <summary>Gram–Schmidt on product k. Its direction follows, so that the product stays J times it.</summary>
    /// <returns>False if nothing usable is left of it.</returns>
    private bool TryOrthonormalize(int k)
    {
        (State direction, State product) = basis[k];
        for (int earlier = 0; earlier < k; earlier++)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            double overlap = Dot(basis[earlier].Product.All, product.All);
            Subtract(product, overlap, basis[earlier].Product);
            Subtract(direction, overlap, basis[earlier].Direction);
        }

        double scale = 1 / Length(product);
        if (!double.IsNormal(scale))
        {
            return false;
        }

        TensorPrimitives.Multiply(product.All, scale, product.All);
        TensorPrimitives.Multiply(direction.All, scale, direction.All);
        return true;
    }
}
