using System.Runtime.CompilerServices;
using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Equals J𝓕 of section 5, the derivative of <see cref="Scheme.Residuals"/>: Reference's <c>Jacobian</c>. It is applied
/// from a few coefficients per entry, so that a kernel's dense block costs one convolution.
/// </summary>
/// <remarks>
/// With the direction e = P/s and the speed c = min(wφ′(s), R), the policy is q = ce. On the sides that lead downhill,
/// the flow mq changes by (mc/s)δP + (m ∂c/∂s − mc/s)(e·δP)e + (c + m ∂c/∂m)e δm.
/// </remarks>
internal sealed class Jacobian(Scheme scheme)
{
    /// <summary>The relative step of a forward difference: about the root of a rounding, which is the best.</summary>
    private const double DifferenceStep = 1.5e-8;

    /// <summary>Where m vanishes, that step is relative to this share of the uniform density.</summary>
    private const double LeastDensityShare = 0.01;

    private readonly double leastDensity = LeastDensityShare * scheme.Data.UniformDensity;

    /// <summary>δ(mq) for each entry and side, during <see cref="Apply"/>.</summary>
    private readonly double[] flowChanges = new double[scheme.BestPolicy.Length];

    /// <summary>K ∗ δm for each entry, during <see cref="Apply"/>. It is empty without a kernel.</summary>
    private readonly double[] convolvedChanges = new double[scheme.Convolution is null ? 0 : scheme.Entries];

    public EntryCoefficients[] Coefficients { get; } = new EntryCoefficients[scheme.Entries];

    /// <summary>e for each entry and side.</summary>
    public double[] Directions { get; } = new double[scheme.BestPolicy.Length];

    /// <summary>
    /// A safeguard for <c>auto</c>. Where s has changed by half since the last load, the chord c/s replaces ∂c/∂s if it
    /// is steeper. The tangent to a concave speed, as of an exponent below 2, would overshoot.
    /// </summary>
    public bool UsesChords { get; init; }

    /// <summary>Takes the derivative at a state, whose <see cref="Scheme.Convolved"/> must be at hand.</summary>
    /// <param name="state">Where to differentiate.</param>
    /// <param name="coupled">If not, only the diagonal blocks are kept, as in policy iteration.</param>
    public void Load(State state, bool coupled) =>
        scheme.Workers.For(scheme.Torus.Count, Thresholds.JacobianWork * scheme.Entries, (_, first, end) =>
            LoadNodes(state.All, coupled, first, end)
        );

    /// <summary>result ← J · change.</summary>
    public void Apply(State change, State result)
    {
        scheme.Convolution?.Apply(change, convolvedChanges);
        scheme.Workers.For(scheme.Torus.Count, Thresholds.StencilWork * scheme.Entries, (_, first, end) =>
            ApplyAtNodes(change.All, result.All, first, end)
        );
        Transport.AddWithFlows(scheme, change, flowChanges, result);
        result.Lambda = 0;
    }

    [MethodImpl(Kernel.Hot)]
    private void LoadNodes(double[] x, bool coupled, int firstNode, int endNode)
    {
        int sides = scheme.Torus.Sides;
        for (int node = firstNode; node < endNode; node++)
        {
            for (int t = 0; t < scheme.TimeSteps; t++)
            {
                scheme.Workers.Cancellation.ThrowIfCancellationRequested();
                int entry = (node * scheme.TimeSteps) + t;

                // The direction's place holds P until it is scaled.
                Span<double> e = Directions.AsSpan(entry * sides, sides);
                double s = scheme.UpwindGradient(x, node, t, e);
                for (int side = 0; side < e.Length; side++)
                {
                    e[side] = s > 0 ? e[side] / s : 0;
                }

                LoadEntry(node, t, s, x[scheme.Entries + entry], coupled);
            }
        }
    }

    /// <summary>The user's functions come without derivatives, so these are forward differences.</summary>
    [MethodImpl(Kernel.Inline)]
    private void LoadEntry(int node, int t, double s, double m, bool coupled)
    {
        int entry = (node * scheme.TimeSteps) + t;
        ref EntryCoefficients own = ref Coefficients[entry];
        bool takesChord = UsesChords && Math.Abs(s - own.Descent) > s / 2;

        Hamiltonian phi = scheme.Problem.Hamiltonian;
        double maxSpeed = scheme.Problem.MaxSpeed;
        double w = scheme.Weight(node, m);
        double slope = phi.Slope(s);
        double speed = Math.Min(w * slope, maxSpeed);
        own = new EntryCoefficients
        {
            Descent = s,
            Speed = speed,
            FlowByDensity = speed,
        };
        if (!coupled)
        {
            return;
        }

        double km = scheme.Convolved[entry];
        double cost = scheme.Cost(node, t, m, km);
        double dm = Increment(m);
        double wByM = (scheme.Weight(node, m + dm) - w) / dm;
        double costByM = (scheme.Cost(node, t, m + dm, km) - cost) / dm;
        if (scheme.Convolution is not null)
        {
            double dkm = Increment(km);
            own.HjbByConvolved = -(scheme.Cost(node, t, m, km + dkm) - cost) / dkm;
        }

        // At the bound R the speed depends on neither s nor m, and ∂H/∂w is φ at the gradient where it reaches R.
        bool isAtBound = w * slope > maxSpeed;
        double hamiltonianByM = 0;
        if (wByM != 0)
        {
            hamiltonianByM = wByM * phi.Value(isAtBound ? phi.InverseSlope(maxSpeed / w) : s);
        }

        own.HjbByDensity = hamiltonianByM - costByM;
        own.FlowByDensity += isAtBound ? 0 : m * wByM * slope;
        if (s > 0)
        {
            own.FlowAcross = m * speed / s;
            own.FlowAlong = isAtBound ? 0 : m * w * phi.Curvature(s);
        }

        if (takesChord)
        {
            own.FlowAlong = Math.Max(own.FlowAlong, own.FlowAcross);
        }
    }

    /// <summary>The step of a forward difference, as it is once it has been added and rounded.</summary>
    [MethodImpl(Kernel.Inline)]
    private double Increment(double at)
    {
        double further = at + (DifferenceStep * Math.Max(Math.Abs(at), leastDensity));
        return further - at;
    }

    /// <summary>Writes the change of H − σF in place of u, and that of the flows, for a range of nodes.</summary>
    [MethodImpl(Kernel.Hot)]
    private void ApplyAtNodes(double[] change, double[] result, int firstNode, int endNode)
    {
        Torus torus = scheme.Torus;
        int timeSteps = scheme.TimeSteps;
        int sides = torus.Sides;
        int densityStart = scheme.Entries;
        double[] e = Directions;
        for (int node = firstNode; node < endNode; node++)
        {
            for (int t = 0; t < timeSteps; t++)
            {
                int entry = (node * timeSteps) + t;
                int firstSide = entry * sides;
                ref EntryCoefficients own = ref Coefficients.At(entry);
                double dm = change.At(densityStart + entry);

                // δs = e·δP.
                double ds = 0;
                for (int side = 0; side < sides; side++)
                {
                    int other = (torus.Neighbour(node, side) * timeSteps) + t;
                    double dp = (change.At(entry) - change.At(other)) * scheme.InverseSteps.At(side);
                    double direction = e.At(firstSide + side);
                    ds += direction * dp;
                    flowChanges.At(firstSide + side) = direction > 0 ? own.FlowAcross * dp : 0;
                }

                double alongDirection = ((own.FlowAlong - own.FlowAcross) * ds) + (own.FlowByDensity * dm);
                for (int side = 0; side < sides; side++)
                {
                    flowChanges.At(firstSide + side) += alongDirection * e.At(firstSide + side);
                }

                double byKernel = convolvedChanges.Length > 0 ? own.HjbByConvolved * convolvedChanges.At(entry) : 0;
                result.At(entry) = (own.Speed * ds) + (own.HjbByDensity * dm) + byKernel;
            }
        }
    }

    /// <summary>The coefficients at one node and time step.</summary>
    internal struct EntryCoefficients
    {
        /// <summary>s.</summary>
        public double Descent;

        /// <summary>c, which is ∂H/∂s.</summary>
        public double Speed;

        /// <summary>The derivative of H − σF by m.</summary>
        public double HjbByDensity;

        /// <summary>The derivative of −σF by K ∗ m.</summary>
        public double HjbByConvolved;

        /// <summary>mc/s: how the flow answers a change of P across its direction.</summary>
        public double FlowAcross;

        /// <summary>m ∂c/∂s: how it answers a change of P along its direction.</summary>
        public double FlowAlong;

        /// <summary>c + m ∂c/∂m.</summary>
        public double FlowByDensity;
    }
}
