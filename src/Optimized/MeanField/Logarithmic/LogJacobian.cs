using System.Runtime.CompilerServices;
using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// The derivative of <see cref="LogEquations"/>: Reference's <c>LogJacobian</c>. What couples neighbours is assembled.
/// The kernel, λ and the rows of the basins would fill that matrix, and are applied beside it.
/// </summary>
internal sealed class LogJacobian(LogEquations equations)
{
    /// <summary>The step in ℓ of a forward difference. A cost 10⁶ times its slope still leaves three digits.</summary>
    private const double DifferenceStep = 1e-7;

    /// <summary>Where K ∗ m vanishes, its step is relative to this share of the uniform density.</summary>
    private const double LeastDensityShare = 0.01;

    /// <summary>
    /// A residual R damps u at this multiple of the rate |R|/‖u‖, so that no step is far longer than u.
    /// </summary>
    private const double Damping = 0.5;

    /// <summary>A speed whose tangent and chord differ by less than this share is linear, but for rounding.</summary>
    private const double SameSlope = 1e-12;

    private readonly Scheme scheme = equations.Scheme;
    private readonly int sides = equations.Scheme.Torus.Sides;
    private readonly Slopes[] slopes = new Slopes[equations.Scheme.Entries];
    private readonly State densityChange = equations.Scheme.NewState();
    private readonly double[] convolvedChange = new double[equations.Scheme.Entries];

    /// <summary>Row k has the balance of basin k.</summary>
    private BlockMatrix basinRows = new(0);

    public BlockMatrix Matrix { get; } = new(equations.Scheme.Entries);

    /// <summary>The factor of each HJB row, by which its residual compares with a change of ℓ.</summary>
    public double[] HjbScales { get; } = new double[equations.Scheme.Entries];

    /// <summary>
    /// For each row, the logarithm of the factor that makes it a flow of agents, or a cost of all the agents there.
    /// </summary>
    public double[] LogWeights { get; } = new double[2 * equations.Scheme.Entries];

    /// <summary>Takes the derivative where the equations were last evaluated.</summary>
    public void Load(bool isDamped)
    {
        scheme.Workers.For(scheme.Entries, Thresholds.JacobianWork * scheme.Entries, (_, first, end) =>
            WriteSlopes(first, end)
        );
        double valueSize = Vectors.Norm(equations.Plain.U);
        double damping = isDamped && valueSize > 0 ? Damping / valueSize : 0;
        Matrix.Clear();
        for (int entry = 0; entry < scheme.Entries; entry++)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            AddHjb(entry, damping * Math.Abs(equations.Residuals.U(entry)));
            AddBalance(entry);
            Matrix.EndRow();
        }

        basinRows = new BlockMatrix(equations.Basins.Count);
        foreach (Basin basin in equations.Basins)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            Balance balance = equations.BalanceOf(basin);
            AddFlows(basinRows, basin.Leaving, balance, sign: 1);
            AddFlows(basinRows, basin.Entering, balance, sign: -1);
            basinRows.EndRow();
        }
    }

    /// <summary>product ← J · change. The row in place of λ holds u still at the highest peak.</summary>
    public void Apply(LogState change, LogState product)
    {
        Matrix.Multiply(change.All, product.All, scheme.Workers);
        product.Lambda = 0;
        if (scheme.Convolution is null && !scheme.IsErgodic)
        {
            return;
        }

        for (int entry = 0; entry < scheme.Entries; entry++)
        {
            densityChange.M[entry] = equations.Plain.M[entry] * change.L(entry);
        }

        scheme.Convolution?.Apply(densityChange, convolvedChange);
        for (int entry = 0; entry < scheme.Entries; entry++)
        {
            double byKernel = slopes[entry].HjbByConvolved * convolvedChange[entry];
            product.U(entry) += HjbScales[entry] * (change.Lambda + byKernel);
        }

        if (scheme.IsErgodic)
        {
            foreach ((int k, Basin basin) in equations.Basins.Index())
            {
                product.L(basin.Peak) = basinRows.Times(basinRows.Start[k], basinRows.Start[k + 1], change.All).Balance;
            }

            int highest = equations.Basins[0].Peak;
            product.L(highest) = scheme.Data.CellVolume * Vectors.Sum(densityChange.M);
            product.Lambda = change.U(highest);
        }
    }

    /// <summary>Adds the kernel's part of an HJB row to the row that another matrix is filling.</summary>
    public void AddKernel(int entry, BlockMatrix rows)
    {
        (int node, int t) = Math.DivRem(entry, scheme.TimeSteps);
        double factor = HjbScales[entry] * slopes[entry].HjbByConvolved;
        for (int other = 0; other < scheme.Torus.Count; other++)
        {
            int column = (other * scheme.TimeSteps) + t;
            double weight = scheme.Data.KernelWeights![scheme.Torus.Offset(node, other)];
            rows.InColumn(column).HjbByL += factor * weight * equations.Plain.M[column];
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void WriteSlopes(int first, int end)
    {
        Span<double> p = stackalloc double[sides];
        double leastStep = scheme.Problem.Grid.Step;
        for (int entry = first; entry < end; entry++)
        {
            scheme.Workers.Cancellation.ThrowIfCancellationRequested();
            (int node, int t) = Math.DivRem(entry, scheme.TimeSteps);
            slopes[entry] = SlopesAt(node, t, scheme.UpwindGradient(equations.Plain.All, node, t, p));

            // A difference of rate · h² in u changes the rates by about their own size.
            double rate = equations.TotalRates[entry];
            HjbScales[entry] = 1 / ((rate * leastStep * rate * leastStep) + Math.Abs(slopes[entry].HjbByL));
            LogWeights[2 * entry] = equations.At.L(entry) - Math.Log(HjbScales[entry]);
            LogWeights[(2 * entry) + 1] = equations.Balances[entry].Level + Math.Log(equations.Balances[entry].Gross);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private Slopes SlopesAt(int node, int t, double s)
    {
        int entry = (node * scheme.TimeSteps) + t;
        Hamiltonian phi = scheme.Problem.Hamiltonian;
        double maxSpeed = scheme.Problem.MaxSpeed;
        double m = equations.Plain.M[entry];
        double denser = m * (1 + DifferenceStep);
        double km = scheme.Convolved[entry];
        double w = scheme.Weight(node, m);
        double wByL = (scheme.Weight(node, denser) - w) / DifferenceStep;
        double cost = scheme.Cost(node, t, m, km);
        double freeSpeed = w * phi.Slope(s);
        bool isAtBound = freeSpeed > maxSpeed;

        var own = new Slopes { Descent = s, Speed = Math.Min(freeSpeed, maxSpeed) };
        own.HjbByL = -(scheme.Cost(node, t, denser, km) - cost) / DifferenceStep;
        if (wByL != 0)
        {
            own.HjbByL += wByL * phi.Value(isAtBound ? phi.InverseSlope(maxSpeed / w) : s);
            own.LogSpeedByL = isAtBound ? 0 : wByL / w;
        }

        if (scheme.Convolution is not null)
        {
            double dkm = DifferenceStep * Math.Max(Math.Abs(km), LeastDensityShare * scheme.Data.UniformDensity);
            own.HjbByConvolved = -(scheme.Cost(node, t, m, km + dkm) - cost) / dkm;
        }

        if (own.Speed > 0)
        {
            own.Bend = isAtBound ? -1 : (w * phi.Curvature(s) * s / own.Speed) - 1;
        }

        // As in Jacobian, the chord replaces the tangent to a concave speed where the gradient is still changing.
        bool takesChord = own.Bend < 0 && Math.Abs(s - slopes[entry].Descent) > s / 2;
        if (takesChord || Math.Abs(own.Bend) < SameSlope)
        {
            own.Bend = 0;
        }

        return own;
    }

    [MethodImpl(Kernel.Hot)]
    private void AddHjb(int entry, double dampingRate)
    {
        double scale = HjbScales[entry];
        ref Block diagonal = ref Matrix.InColumn(entry);
        diagonal.HjbByU = scale * (equations.TotalRates[entry] + dampingRate);
        diagonal.HjbByL = scale * slopes[entry].HjbByL;
        for (int side = 0; side < sides; side++)
        {
            Matrix.InColumn(equations.Neighbour(entry, side)).HjbByU -= scale * equations.Rate(new Flow(entry, side));
        }

        bool isLastStep = (entry + 1) % scheme.TimeSteps == 0;
        if (!isLastStep)
        {
            Matrix.InColumn(entry + 1).HjbByU -= scale * scheme.InverseTimeStep;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void AddBalance(int entry)
    {
        Balance balance = equations.Balances[entry];
        double outflowShare = balance.Out / balance.Gross;
        Matrix.InColumn(entry).BalanceByL += outflowShare;
        for (int side = 0; side < sides; side++)
        {
            AddRateChange(Matrix, new Flow(entry, side), outflowShare / equations.TotalRates[entry]);
        }

        AddFlows(Matrix, equations.Entering(entry, stackalloc Flow[LogEquations.MostFlows]), balance, sign: -1);
    }

    /// <summary>Adds ± Σ m(rate · δℓ + δrate), over the gross flow.</summary>
    [MethodImpl(Kernel.Hot)]
    private void AddFlows(BlockMatrix rows, ReadOnlySpan<Flow> flows, Balance balance, int sign)
    {
        foreach (Flow flow in flows)
        {
            double perRate = sign * Math.Exp(equations.At.L(flow.Entry) - balance.Level) / balance.Gross;
            rows.InColumn(flow.Entry).BalanceByL += perRate * equations.Rate(flow);
            if (flow.Side != LogEquations.Onwards)
            {
                AddRateChange(rows, flow, perRate);
            }
        }
    }

    /// <summary>
    /// Adds a multiple of δ(qⱼ/h), where qⱼ = cPⱼ/s, and so δqⱼ = (c/s)δPⱼ + qⱼ(bend · δs/s + δ log c).
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void AddRateChange(BlockMatrix rows, Flow flow, double multiple)
    {
        (int entry, int side) = flow;
        ReadOnlySpan<double> q = scheme.BestPolicy.AsSpan(entry * sides, sides);
        if (q[side] == 0)
        {
            AddTie(rows, flow, multiple);
            return;
        }

        Slopes own = slopes[entry];
        double perSpeed = multiple * scheme.InverseSteps[side];
        double byOwnU = 0;
        for (int k = 0; k < sides; k++)
        {
            double qByP = (k == side ? own.Speed : 0) + (own.Bend * q[side] * q[k] / own.Speed);
            if (qByP != 0)
            {
                double byU = perSpeed * qByP / own.Descent * scheme.InverseSteps[k];
                rows.InColumn(equations.Neighbour(entry, k)).BalanceByU -= byU;
                byOwnU += byU;
            }
        }

        ref Block block = ref rows.InColumn(entry);
        block.BalanceByU += byOwnU;
        block.BalanceByL += perSpeed * q[side] * own.LogSpeedByL;
    }

    /// <summary>
    /// Where u is flat to its last bit, neither of two neighbours moves to the other, but one would after any change.
    /// Each then gets half the slope of the speed's chord.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private void AddTie(BlockMatrix rows, Flow flow, double multiple)
    {
        (int entry, int side) = flow;
        int neighbour = equations.Neighbour(entry, side);
        double u = equations.At.U(entry);
        if (u == 0 || u != equations.At.U(neighbour))
        {
            return;
        }

        double inverseStep = scheme.InverseSteps[side];
        double s = Math.Max(slopes[entry].Descent, Kernel.Roundoff * Math.Abs(u) * inverseStep);
        double w = scheme.Weight(entry / scheme.TimeSteps, equations.Plain.M[entry]);
        double speed = Math.Min(w * scheme.Problem.Hamiltonian.Slope(s), scheme.Problem.MaxSpeed);
        double byU = multiple * speed / s * inverseStep * inverseStep / 2;
        rows.InColumn(entry).BalanceByU += byU;
        rows.InColumn(neighbour).BalanceByU -= byU;
    }

    private struct Slopes
    {
        /// <summary>s.</summary>
        public double Descent;

        /// <summary>c.</summary>
        public double Speed;

        /// <summary>∂ log c/∂ log s − 1, which is 0 for a quadratic Hamiltonian.</summary>
        public double Bend;

        /// <summary>∂ log c/∂ℓ.</summary>
        public double LogSpeedByL;

        /// <summary>The derivative of H − σF by ℓ.</summary>
        public double HjbByL;

        /// <summary>The derivative of −σF by K ∗ m.</summary>
        public double HjbByConvolved;
    }
}
