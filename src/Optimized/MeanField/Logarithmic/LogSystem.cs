using System.Numerics.Tensors;
using static StochasticGames.Optimized.Vectors;
using Effort = StochasticGames.Optimized.MeanField.LogPreconditioner.Effort;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// The linear system of a Newton step on <see cref="LogEquations"/>, solved by restarted GCR under
/// <see cref="LogPreconditioner"/>. Once that has been too weak, a surer one takes its place, if that is affordable.
/// </summary>
internal sealed class LogSystem(LogEquations equations)
{
    private readonly Scheme scheme = equations.Scheme;
    private readonly LogJacobian jacobian = new(equations);
    private readonly LogState residual = new(equations.Scheme.Entries);
    private readonly List<(LogState Direction, LogState Product)> basis = [];
    private LogPreconditioner? preconditioner;
    private Effort effort;

    public LogEquations Equations => equations;

    /// <summary>The length of the last system's residual, over the length that it had at first.</summary>
    public double LastReduction { get; private set; }

    /// <summary>Whether the next <see cref="Effort"/> exists, and is within the thresholds.</summary>
    private bool CanTryHarder
    {
        get
        {
            if (effort == Effort.Multigrid)
            {
                return WeightedMultigrid.WorkToFactor(scheme.Torus, scheme.TimeSteps)
                    <= Thresholds.MostWorkOfFactors.Value;
            }

            bool isKernelSmall = Math.Pow(scheme.Torus.Count, 3) * scheme.TimeSteps <= Thresholds.MostWorkWithKernel;
            return effort == Effort.Factors && scheme.Convolution is not null && isKernelSmall;
        }
    }

    /// <summary>Linearizes the equations where they were last evaluated.</summary>
    public void Load(bool isDamped)
    {
        // The border of the ergodic game needs exact solves, and with two axes at most they are cheap.
        if (scheme.IsErgodic && effort == Effort.Multigrid && CanTryHarder)
        {
            effort = Effort.Factors;
        }

        jacobian.Load(isDamped);
        preconditioner = new LogPreconditioner(equations, jacobian, effort);
    }

    /// <summary>The length of the equations' last residuals, scaled as at the last load.</summary>
    public double Misfit()
    {
        Scale(equations.Residuals);
        return Length(residual);
    }

    /// <summary>J⁻¹r.</summary>
    public LogState Solve(LogState r, double reduction)
    {
        LogState x = Iterate(r, reduction);
        while (!(LastReduction <= reduction) && CanTryHarder)
        {
            effort++;
            preconditioner = new LogPreconditioner(equations, jacobian, effort);
            x = Iterate(r, reduction);
        }

        return x;
    }

    private static double Length(LogState v) => Math.Sqrt(Dot(v.All, v.All));

    private void Scale(LogState r)
    {
        r.All.CopyTo(residual.All, 0);
        for (int entry = 0; entry < r.Entries; entry++)
        {
            residual.U(entry) *= jacobian.HjbScales[entry];
        }
    }

    private LogState Iterate(LogState r, double reduction)
    {
        Scale(r);
        var x = new LogState(r.Entries);
        double firstLength = Length(residual);
        double length = firstLength;
        double lengthBefore = double.PositiveInfinity;

        // The restarts go on while each at least halves the residual, and there is nothing better to try.
        while (length > reduction * firstLength && length < lengthBefore / 2)
        {
            RunUntilRestart(x, reduction * firstLength);
            lengthBefore = CanTryHarder ? 0 : length;
            length = Length(residual);
        }

        LastReduction = firstLength == 0 ? 0 : length / firstLength;
        return x;
    }

    private void RunUntilRestart(LogState x, double target)
    {
        int mostDirections = Thresholds.KrylovDirections(scheme.Entries);
        if (CanTryHarder)
        {
            mostDirections = Math.Min(mostDirections, Thresholds.SlowKrylovDirections);
        }

        for (int k = 0; k < mostDirections && Length(residual) > target; k++)
        {
            if (k == basis.Count)
            {
                basis.Add((new LogState(x.Entries), new LogState(x.Entries)));
            }

            (LogState direction, LogState product) = basis[k];
            preconditioner!.Apply(residual, direction);
            jacobian.Apply(direction, product);
            for (int earlier = 0; earlier < k; earlier++)
            {
                scheme.Workers.Cancellation.ThrowIfCancellationRequested();
                double overlap = Dot(basis[earlier].Product.All, product.All);
                AddMultiple(product.All, -overlap, basis[earlier].Product.All);
                AddMultiple(direction.All, -overlap, basis[earlier].Direction.All);
            }

            double scale = 1 / Length(product);
            if (!double.IsNormal(scale))
            {
                return;
            }

            TensorPrimitives.Multiply(product.All, scale, product.All);
            TensorPrimitives.Multiply(direction.All, scale, direction.All);
            double part = Dot(product.All, residual.All);
            AddMultiple(x.All, part, direction.All);
            AddMultiple(residual.All, -part, product.All);
        }
    }
}
