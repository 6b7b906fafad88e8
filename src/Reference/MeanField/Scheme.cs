using StochasticGames.MeanField;
using StochasticGames.Reference.Multigrid;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.MeanField;

/// <summary>The systems (1.1) and (4.1) of Camilli and Tang on a grid. The paper has no scheme of its own.</summary>
/// <remarks>
/// <para>
/// The Hamiltonian is H = w(x, m) φ(|p|), and the Laplacian has the factor ε. The paper has w = 1, or w = h(x) in
/// Remark 3.4, and ε = 1. Du is the upwind gradient P of <see cref="Torus"/>, and for a <see cref="Policy"/> q
/// <code>
///   (A(q)u)ᵢ = Σⱼ (ε/h² + qⱼ/h)(uᵢ − uⱼ)   stands for  −εΔu + q·Du,
///   A(q)ᵀm                                 stands for  −εΔm − div(mq).
/// </code>
/// Here j runs over the 2d neighbours of node i, at the distance h.
/// The rows of A sum to 0 and no entry off its diagonal is positive, so m keeps its mass and its sign.
/// </para>
/// <para>
/// Time is cut into implicit Euler steps t = 0, 1, …. Step t couples uₜ and mₜ₊₁:
/// <code>
///   (uₜ − uₜ₊₁)/Δt + A(qₜ)uₜ − L(mₜ₊₁, qₜ) + λ = σF[mₜ₊₁]     (HJB)
///   (mₜ₊₁ − mₜ)/Δt + A(qₜ)ᵀmₜ₊₁ = 0                           (Fokker–Planck)
/// </code>
/// Under a horizon λ = 0. The ergodic system is a single step with 1/Δt = 0.
/// </para>
/// <para>
/// In the problem, ε is <c>Viscosity</c>, w is <c>Weight</c>, σ is <c>Strength</c>, F is <c>Coupling</c> and R is
/// <c>MaxSpeed</c>, which by default is infinite. Its <c>Hamiltonian</c> gives φ, φ′, φ″ and the inverse of φ′, as
/// <c>Value</c>, <c>Slope</c>, <c>Curvature</c> and <c>InverseSlope</c>.
/// </para>
/// </remarks>
internal sealed record Scheme
{
    /// <exception cref="InvalidInputException">A number or a function of the problem is unusable.</exception>
    public Scheme(MeanFieldProblem problem, CancellationToken cancellation = default)
    {
        problem.Validate();
        Problem = problem;
        Cancellation = cancellation;
        Viscosity = problem.Viscosity;
        Torus = new Torus(problem.Grid, cancellation);
        Convolution = problem.Kernel is null ? null : new Convolution(problem, Torus, cancellation);
        InitialDensity = IsErgodic ? [] : SampleInitialDensity();
        Sensitivity = CostSensitivity.Of(problem, Torus, Convolution, cancellation);
    }

    public MeanFieldProblem Problem { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>ε. It is the problem's, except on the path of <see cref="Continuation"/>.</summary>
    public double Viscosity { get; init; }

    public Torus Torus { get; }

    public Convolution? Convolution { get; }

    /// <summary>m₀, of mass 1. The ergodic game has none.</summary>
    public double[] InitialDensity { get; }

    public CostSensitivity Sensitivity { get; }

    public bool IsErgodic => Problem.Horizon is null;

    public int Nodes => Torus.Nodes;

    public int TimeSteps => Problem.Horizon?.Steps ?? 1;

    /// <summary>1/Δt.</summary>
    public double InverseTimeStep => Problem.Horizon is { } horizon ? horizon.Steps / horizon.Length : 0;

    /// <summary>u = 0, λ = 0 and the uniform density.</summary>
    public State Start()
    {
        double[][] u = new double[TimeSteps][];
        double[][] m = new double[TimeSteps][];
        for (int t = 0; t < TimeSteps; t++)
        {
            Cancellation.ThrowIfCancellationRequested();
            u[t] = new double[Nodes];
            m[t] = new double[Nodes];
            Array.Fill(m[t], Torus.UniformDensity);
        }

        return new State(u, m, Lambda: 0);
    }

    /// <summary>w(xᵢ, m). Where it is not positive the game is undefined, and a NaN ends the iteration.</summary>
    public double Weight(int i, double m)
    {
        Cancellation.ThrowIfCancellationRequested();
        double w = Problem.Weight(Torus.Points[i], Math.Max(0, m));
        return w > 0 ? w : double.NaN;
    }

    /// <summary>Step (iii) at every time.</summary>
    public Policy[] BestPolicies(State state)
    {
        var q = new Policy[TimeSteps];
        for (int t = 0; t < TimeSteps; t++)
        {
            q[t] = BestPolicy(state.U[t], state.M[t]);
        }

        return q;
    }

    /// <summary>
    /// Step (iii): arg max over |q| ≤ R of q·Du − L(q). That q is parallel to Du, with the length of Hₚ(Du) or R.
    /// </summary>
    public Policy BestPolicy(double[] u, double[] m)
    {
        double[][] q = new double[Nodes][];
        for (int i = 0; i < Nodes; i++)
        {
            double[] p = Torus.UpwindGradient(u, i);
            double s = Length(p);
            double speed = Math.Min(Weight(i, m[i]) * Problem.Hamiltonian.Slope(s), Problem.MaxSpeed);
            q[i] = s == 0 ? new double[p.Length] : Array.ConvertAll(p, descent => speed * descent / s);
        }

        return new Policy(q);
    }

    /// <summary>I/Δt + A(q).</summary>
    public Matrix StepMatrix(Policy q)
    {
        var rows = new List<(int Column, double Value)>[Nodes];
        for (int i = 0; i < Nodes; i++)
        {
            Cancellation.ThrowIfCancellationRequested();
            rows[i] = [];
            for (int j = 0; j < q[i].Length; j++)
            {
                Side side = Torus.Sides[i][j];
                double rate = ((Viscosity / side.H) + q[i][j]) / side.H;
                rows[i].Add((i, rate));
                rows[i].Add((side.Neighbour, -rate));
            }

            rows[i].Add((i, InverseTimeStep));
        }

        return new Matrix(Nodes, rows, Cancellation);
    }

    /// <summary>L(m, q) + σF[m].</summary>
    public double[] RunningCost(Policy q, double[] m)
    {
        double[] f = AtNodes(Problem.Coupling, m);
        double[] cost = new double[Nodes];
        for (int i = 0; i < Nodes; i++)
        {
            cost[i] = Lagrangian(Weight(i, m[i]), Length(q[i])) + (Problem.Strength * f[i]);
        }

        return cost;
    }

    /// <summary>
    /// σF at one node. The terminal cost is the uₜ₊₁ of the last step, and so is added there, over Δt.
    /// </summary>
    public double CostAt(int t, int i, double m, double km)
    {
        Cancellation.ThrowIfCancellationRequested();
        double cost = Problem.Strength * Problem.Coupling(Torus.Points[i], m, km);
        if (Problem.Horizon is { } horizon && t + 1 == TimeSteps)
        {
            cost += InverseTimeStep * horizon.TerminalCost(Torus.Points[i], m, km);
        }

        return cost;
    }

    /// <summary>u at time T, where the density is m (Remark 3.5, with σ′ inside the cost).</summary>
    public double[] TerminalCost(double[] m) => AtNodes(Problem.Horizon!.TerminalCost, m);

    /// <summary>K ∗ m, or 0 without a kernel.</summary>
    public double[] Convolved(double[] m) => Convolution?.Apply(m) ?? new double[Nodes];

    /// <summary>
    /// The map 𝓕 of section 5: left minus right side of both equations, under the policy that is best for the state.
    /// </summary>
    /// <returns>The residuals of the HJB equation in place of u, and of Fokker–Planck in place of m.</returns>
    public State Residuals(State state)
    {
        double[][] hjb = new double[TimeSteps][];
        double[][] fokkerPlanck = new double[TimeSteps][];
        for (int t = 0; t < TimeSteps; t++)
        {
            Policy q = BestPolicy(state.U[t], state.M[t]);
            Matrix a = StepMatrix(q);
            double[] cost = RunningCost(q, state.M[t]);
            double[] later = ValuesAfterStep(state, t);
            double[] earlier = DensityBeforeStep(state, t);
            hjb[t] = a.Times(state.U[t]);
            fokkerPlanck[t] = a.Transposed().Times(state.M[t]);
            for (int i = 0; i < Nodes; i++)
            {
                hjb[t][i] = hjb[t][i] - (cost[i] + (InverseTimeStep * later[i])) + state.Lambda;
                fokkerPlanck[t][i] -= InverseTimeStep * earlier[i];
            }
        }

        return new State(hjb, fokkerPlanck, Lambda: 0);
    }

    /// <summary>L(q) = sup (p·q − H(p)). The supremum is taken where Hₚ(p) = q, that is where wφ′(|p|) = |q|.</summary>
    private double Lagrangian(double w, double speed)
    {
        Hamiltonian phi = Problem.Hamiltonian;
        double s = phi.InverseSlope(speed / w);
        return w * ((phi.Slope(s) * s) - phi.Value(s));
    }

    /// <summary>uₜ₊₁.</summary>
    private double[] ValuesAfterStep(State state, int t)
    {
        if (IsErgodic)
        {
            return new double[Nodes];
        }

        return t + 1 < TimeSteps ? state.U[t + 1] : TerminalCost(state.M[t]);
    }

    /// <summary>mₜ.</summary>
    private double[] DensityBeforeStep(State state, int t)
    {
        if (IsErgodic)
        {
            return new double[Nodes];
        }

        return t > 0 ? state.M[t - 1] : InitialDensity;
    }

    /// <summary>Newton's iterates may have a negative density, which the user's functions never see.</summary>
    private double[] AtNodes(CrowdCost cost, double[] m)
    {
        double[] km = Convolved(m);
        double[] costs = new double[Nodes];
        for (int i = 0; i < Nodes; i++)
        {
            Cancellation.ThrowIfCancellationRequested();
            costs[i] = cost(Torus.Points[i], Math.Max(0, m[i]), km[i]);
        }

        return costs;
    }

    private double[] SampleInitialDensity()
    {
        double[] m = new double[Nodes];
        for (int i = 0; i < Nodes; i++)
        {
            Cancellation.ThrowIfCancellationRequested();
            m[i] = Problem.CheckedInitialDensity(Torus.Points[i]);
        }

        double sum = m.Sum();
        CheckedFunctions.RequireInitialMass(sum);
        return Array.ConvertAll(m, density => density / sum / Torus.CellVolume);
    }
}
