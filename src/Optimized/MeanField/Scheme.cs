using System.Runtime.CompilerServices;
using StochasticGames.MeanField;

namespace StochasticGames.Optimized.MeanField;

/// <summary>The systems (1.1) and (4.1) of Camilli and Tang on a grid, without matrices.</summary>
/// <remarks>
/// Pⱼ = max(0, (uᵢ − uⱼ)/h) is the descent from node i towards side j, s is its length, and H = w(x, m) φ(s). A policy
/// gives each side a speed qⱼ ≥ 0, and A(q)u = −εΔu + Σ qⱼ(uᵢ − uⱼ)/h. Time step t reads
/// <code>
///   (uₜ − uₜ₊₁)/Δt + A(qₜ)uₜ − L(mₜ₊₁, qₜ) + λ = σF[mₜ₊₁]     (HJB)
///   (mₜ₊₁ − mₜ)/Δt + A(qₜ)ᵀmₜ₊₁ = 0                           (Fokker–Planck)
/// </code>
/// Under a horizon λ = 0. The ergodic system is a single step with 1/Δt = 0. An entry is one node at one time step, as
/// <see cref="State"/> numbers them.
/// </remarks>
internal sealed class Scheme
{
    private readonly double[] points;
    private readonly int dimension;

    /// <exception cref="InvalidInputException">A number or a function of the problem is unusable.</exception>
    public Scheme(MeanFieldProblem problem, Workers workers)
    {
        Data = new NodeData(problem, workers.Cancellation);
        Problem = problem;
        Workers = workers;
        Viscosity = problem.Viscosity;
        InitialDensity = Data.InitialDensity;
        points = Data.Points;
        dimension = problem.Grid.Dimension;
        TimeSteps = problem.Slices;
        InverseTimeStep = problem.Horizon is null ? 0 : TimeSteps / problem.Horizon.Length;

        int[] nodes = [.. problem.Grid.Axes.Select(axis => axis.Nodes)];
        double[] steps = [.. problem.Grid.Axes.Select(axis => axis.Step)];
        Torus = new Torus(nodes, steps);
        InverseSteps = new double[Torus.Sides];
        for (int side = 0; side < Torus.Sides; side++)
        {
            InverseSteps[side] = 1 / steps[Torus.AxisOf(side)];
        }

        Convolution = Data.KernelWeights is null ? null : new Convolution(Torus, Data.KernelWeights, workers);
        Entries = Torus.Count * TimeSteps;
        Convolved = new double[Entries];
        BestPolicy = new double[Entries * Torus.Sides];
    }

    public MeanFieldProblem Problem { get; }

    public NodeData Data { get; }

    public Workers Workers { get; }

    public Torus Torus { get; }

    public Convolution? Convolution { get; }

    public int TimeSteps { get; }

    /// <summary>Nodes times time steps.</summary>
    public int Entries { get; }

    /// <summary>1/Δt.</summary>
    public double InverseTimeStep { get; }

    public bool IsErgodic => Problem.Horizon is null;

    /// <summary>ε. It is the problem's, except during a step of <see cref="Continuation"/>.</summary>
    public double Viscosity { get; set; }

    /// <summary>m at time 0. A coarse grid takes it from the fine one.</summary>
    public double[] InitialDensity { get; init; }

    /// <summary>1/h for each side.</summary>
    public double[] InverseSteps { get; }

    /// <summary>
    /// K ∗ m for each entry, at the state last given to <see cref="Convolve"/> or <see cref="Residuals"/>.
    /// </summary>
    public double[] Convolved { get; }

    /// <summary>Step (iii): qⱼ for each entry and side, at the state last given to <see cref="Residuals"/>.</summary>
    public double[] BestPolicy { get; }

    /// <summary>A state of zeros.</summary>
    public State NewState() => new(Torus.Count, TimeSteps);

    /// <summary>u = 0, λ = 0 and the uniform density.</summary>
    public State Start()
    {
        State start = NewState();
        start.M.Fill(Data.UniformDensity);
        return start;
    }

    [MethodImpl(Kernel.Inline)]
    public ReadOnlySpan<double> Point(int node) => points.AsSpan(node * dimension, dimension);

    /// <summary>w(x, m). Where it is not positive the game is undefined, and a NaN ends the iteration.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Weight(int node, double m)
    {
        double w = Problem.Weight(Point(node), Math.Max(0, m));
        return w > 0 ? w : double.NaN;
    }

    /// <summary>L = w · sup (s · speed/w − φ(s)): what moving at this speed costs per unit of time.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Lagrangian(double w, double speed) => w * Problem.Hamiltonian.Conjugate(speed / w);

    /// <summary>σF. In the last time step the terminal cost is uₜ₊₁, and so is added here, over Δt.</summary>
    [MethodImpl(Kernel.Inline)]
    public double Cost(int node, int t, double m, double km)
    {
        double coupling = Problem.Strength * Problem.Coupling(Point(node), Math.Max(0, m), km);
        double terminal = 0;
        if (t + 1 == TimeSteps && Problem.Horizon is { } horizon)
        {
            terminal = InverseTimeStep * horizon.TerminalCost(Point(node), Math.Max(0, m), km);
        }

        return coupling + terminal;
    }

    /// <summary>Writes P for one entry: Reference's <c>Torus.UpwindGradient</c>.</summary>
    /// <returns>Its length s.</returns>
    [MethodImpl(Kernel.Inline)]
    public double UpwindGradient(double[] u, int node, int t, Span<double> p)
    {
        double own = u.At((node * TimeSteps) + t);
        double square = 0;
        for (int side = 0; side < p.Length; side++)
        {
            double neighbour = u.At((Torus.Neighbour(node, side) * TimeSteps) + t);
            p[side] = double.MaxNative((own - neighbour) * InverseSteps.At(side), 0);
            square += p[side] * p[side];
        }

        return Math.Sqrt(square);
    }

    public void Convolve(State state) => Convolution?.Apply(state, Convolved);

    /// <summary>
    /// Equals the map 𝓕 of section 5, left minus right side of both equations under the best policy: Reference's
    /// <c>Scheme.Residuals</c>. For that policy q·P − L(q) is H, so two passes over the stencil do, with no matrix.
    /// </summary>
    public void Residuals(State state, State result)
    {
        Convolve(state);
        Workers.For(Torus.Count, Thresholds.ResidualWork * Entries, (_, first, end) =>
            WriteHamiltonianLessCost(state.All, result.All, first, end)
        );
        Transport.AddWithSpeeds(this, state, BestPolicy, result);

        // The initial density is the mₜ of the first step.
        Span<double> fokkerPlanck = result.M;
        for (int node = 0; node < InitialDensity.Length; node++)
        {
            fokkerPlanck[node * TimeSteps] -= InverseTimeStep * InitialDensity[node];
        }

        result.Lambda = 0;
    }

    /// <summary>Writes H − σF in place of u, and the policy q = min(wφ′(s), R) · P/s, for a range of nodes.</summary>
    [MethodImpl(Kernel.Hot)]
    private void WriteHamiltonianLessCost(double[] x, double[] result, int firstNode, int endNode)
    {
        Hamiltonian phi = Problem.Hamiltonian;
        double maxSpeed = Problem.MaxSpeed;
        for (int node = firstNode; node < endNode; node++)
        {
            for (int t = 0; t < TimeSteps; t++)
            {
                Workers.Cancellation.ThrowIfCancellationRequested();
                int entry = (node * TimeSteps) + t;
                double m = x[Entries + entry];

                // The policy's place holds P until it is scaled.
                Span<double> q = BestPolicy.AsSpan(entry * Torus.Sides, Torus.Sides);
                double s = UpwindGradient(x, node, t, q);
                double w = Weight(node, m);
                double freeSpeed = w * phi.Slope(s);
                double speedPerDescent = s > 0 ? Math.Min(freeSpeed, maxSpeed) / s : 0;
                for (int side = 0; side < q.Length; side++)
                {
                    q[side] *= speedPerDescent;
                }

                double hamiltonian = freeSpeed > maxSpeed ? (maxSpeed * s) - Lagrangian(w, maxSpeed) : w * phi.Value(s);
                result[entry] = hamiltonian - Cost(node, t, m, Convolved[entry]);
            }
        }
    }
}
