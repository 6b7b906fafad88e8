using StochasticGames.MeanField;
using StochasticGames.Reference.Multigrid;

namespace StochasticGames.Reference.MeanField;

/// <summary>J𝓕 of section 5, derived for the <see cref="Scheme"/>.</summary>
/// <remarks>
/// Rows and columns are in the order of <see cref="State.ToVector"/>. The blocks are
/// <code>
///                     by u                by m
///   HJB               −∂ₜ + A(q)          Hₘ − σF′
///   Fokker–Planck     −div(m Hₚₚ D·)      ∂ₜ + A(q)ᵀ − div(m Hₚₘ ·)
/// </code>
/// with q = Hₚ(Du). The terms Hₘ and Hₚₘ come from a weight that depends on m, and are 0 in the paper. The
/// right side of (5.3) should have D(u⁽ⁿ⁾ − u⁽ⁿ⁻¹⁾) for m⁽ⁿ⁾ − m⁽ⁿ⁻¹⁾, as it comes from the block by u. The derivatives
/// of F, w and the terminal cost are forward differences.
/// </remarks>
internal sealed class Jacobian
{
    /// <summary>About the root of a rounding, where the truncation and the rounding of a difference balance.</summary>
    private const double RelativeIncrement = 1.5e-8;

    /// <summary>Where m vanishes, the increment is relative to this share of the uniform density.</summary>
    private const double LeastDensityShare = 0.01;

    private readonly Scheme scheme;
    private readonly State state;
    private readonly State? before;
    private readonly List<(int Column, double Value)>[] rows;

    private Jacobian(Scheme scheme, State state, State? before)
    {
        this.scheme = scheme;
        this.state = state;
        this.before = before;
        rows = new List<(int Column, double Value)>[2 * scheme.TimeSteps * scheme.Nodes];
        for (int row = 0; row < rows.Length; row++)
        {
            scheme.Cancellation.ThrowIfCancellationRequested();
            rows[row] = [];
        }
    }

    private int LambdaColumn => rows.Length;

    public static Matrix At(Scheme scheme, State state) => new Jacobian(scheme, state, before: null).Assemble();

    /// <summary>
    /// A safeguard for <see cref="Continuation"/>. Where |Du| has changed by half since the state before, the speed's
    /// chord through 0 replaces its tangent if it is steeper. The tangent to a concave speed, as of an exponent below
    /// 2, would overshoot.
    /// </summary>
    public static Matrix WithChords(Scheme scheme, State state, State before) =>
        new Jacobian(scheme, state, before).Assemble();

    private Matrix Assemble()
    {
        MeanFieldProblem problem = scheme.Problem;
        for (int t = 0; t < scheme.TimeSteps; t++)
        {
            AddDiagonalBlocks(t);
            AddCostByDensity(t, problem.Coupling, problem.Strength);
            for (int i = 0; i < scheme.Nodes; i++)
            {
                AddHamiltonianTerms(t, i);
            }
        }

        if (problem.Horizon is { } horizon)
        {
            // The terminal cost is the uₜ₊₁ of the last step.
            AddCostByDensity(scheme.TimeSteps - 1, horizon.TerminalCost, scheme.InverseTimeStep);
        }

        return new Matrix(LambdaColumn + 1, rows, scheme.Cancellation);
    }

    /// <summary>The column of u at step t and node i, and the row of the HJB equation there.</summary>
    private int U(int t, int i) => (t * scheme.Nodes) + i;

    /// <summary>The column of m at step t and node i, and the row of the Fokker–Planck equation there.</summary>
    private int M(int t, int i) => ((scheme.TimeSteps + t) * scheme.Nodes) + i;

    private void Add(int row, int column, double value) => rows[row].Add((column, value));

    /// <summary>−∂ₜ + A(q) and ∂ₜ + A(q)ᵀ, which are all that policy iteration keeps of the Jacobian.</summary>
    private void AddDiagonalBlocks(int t)
    {
        Matrix a = scheme.StepMatrix(scheme.BestPolicy(state.U[t], state.M[t]));
        for (int i = 0; i < scheme.Nodes; i++)
        {
            scheme.Cancellation.ThrowIfCancellationRequested();
            foreach ((int j, double entry) in a.Rows[i])
            {
                Add(U(t, i), U(t, j), entry);
                Add(M(t, j), M(t, i), entry);
            }

            if (scheme.IsErgodic)
            {
                Add(U(t, i), LambdaColumn, 1);
            }

            if (t + 1 < scheme.TimeSteps)
            {
                Add(U(t, i), U(t + 1, i), -scheme.InverseTimeStep);
            }

            if (t > 0)
            {
                Add(M(t, i), M(t - 1, i), -scheme.InverseTimeStep);
            }
        }
    }

    /// <summary>−σF′, for a cost F(x, m, K ∗ m) that has the given factor in place of σ.</summary>
    private void AddCostByDensity(int t, CrowdCost cost, double factor)
    {
        double[] convolved = scheme.Convolved(state.M[t]);
        for (int i = 0; i < scheme.Nodes; i++)
        {
            scheme.Cancellation.ThrowIfCancellationRequested();
            double[] x = scheme.Torus.Points[i];
            double m = state.M[t][i];
            double km = convolved[i];
            double costByM = Derivative(nearM => cost(x, Math.Max(0, nearM), km), at: m);
            Add(U(t, i), M(t, i), -factor * costByM);
            if (scheme.Convolution is not { } convolution)
            {
                continue;
            }

            double costByKm = Derivative(nearKm => cost(x, Math.Max(0, m), nearKm), at: km);
            for (int j = 0; j < scheme.Nodes; j++)
            {
                Add(U(t, i), M(t, j), -factor * costByKm * convolution.Weight(i, j));
            }
        }
    }

    /// <summary>Hₘ, and the two divergences, at one node. With s = |P|, the speed is c = min(wφ′(s), R).</summary>
    private void AddHamiltonianTerms(int t, int i)
    {
        Hamiltonian phi = scheme.Problem.Hamiltonian;
        double maxSpeed = scheme.Problem.MaxSpeed;
        double m = state.M[t][i];
        double[] p = scheme.Torus.UpwindGradient(state.U[t], i);
        double s = Vectors.Length(p);
        double w = scheme.Weight(i, m);
        double wByM = Derivative(nearM => scheme.Weight(i, nearM), at: m);

        Speed c;
        if (w * phi.Slope(s) > maxSpeed)
        {
            // H = Rs − L(R) here, and L(R) depends on w through the gradient at which the speed reaches R.
            Add(U(t, i), M(t, i), wByM * phi.Value(phi.InverseSlope(maxSpeed / w)));
            c = new Speed(maxSpeed, ByS: 0, ByM: 0);
        }
        else
        {
            Add(U(t, i), M(t, i), wByM * phi.Value(s));
            c = new Speed(w * phi.Slope(s), ByS: w * phi.Curvature(s), ByM: wByM * phi.Slope(s));
        }

        if (HasGradientChangedByHalf(t, i, s))
        {
            c = c with { ByS = Math.Max(c.ByS, c.Value / s) };
        }

        AddPolicyChange(t, i, p, c);
    }

    private bool HasGradientChangedByHalf(int t, int i, double s)
    {
        if (before is null)
        {
            return false;
        }

        double sBefore = Vectors.Length(scheme.Torus.UpwindGradient(before.U[t], i));
        return Math.Abs(s - sBefore) > s / 2;
    }

    /// <summary>The derivatives of the policy qⱼ = cPⱼ/s. Only the sides that lead downhill take part.</summary>
    private void AddPolicyChange(int t, int i, double[] p, Speed c)
    {
        double s = Vectors.Length(p);
        List<int> downhill = [];
        for (int j = 0; j < p.Length; j++)
        {
            if (p[j] > 0)
            {
                downhill.Add(j);
            }
        }

        Side[] sides = scheme.Torus.Sides[i];
        foreach (int j in downhill)
        {
            AddFlow(t, i, sides[j], M(t, i), c.ByM * p[j] / s);
            foreach (int k in downhill)
            {
                // Hₚₚ: ∂qⱼ/∂Pₖ = (c/s)δⱼₖ + (∂c/∂s − c/s)(Pⱼ/s)(Pₖ/s), where Pₖ = (uᵢ − uₖ)/h.
                double diagonal = j == k ? c.Value / s : 0;
                double qByP = diagonal + ((c.ByS - (c.Value / s)) * (p[j] / s) * (p[k] / s));
                AddFlow(t, i, sides[j], U(t, i), qByP / sides[k].H);
                AddFlow(t, i, sides[j], U(t, sides[k].Neighbour), -qByP / sides[k].H);
            }
        }
    }

    /// <summary>The flow mq/h leaves node i and enters its neighbour. Here q changes with the given column.</summary>
    private void AddFlow(int t, int i, Side side, int column, double qByColumn)
    {
        double flowByColumn = state.M[t][i] * qByColumn / side.H;
        Add(M(t, i), column, flowByColumn);
        Add(M(t, side.Neighbour), column, -flowByColumn);
    }

    /// <summary>A forward difference: the user's functions come without derivatives.</summary>
    private double Derivative(Func<double, double> f, double at)
    {
        double scale = Math.Max(Math.Abs(at), LeastDensityShare * scheme.Torus.UniformDensity);
        double further = at + (RelativeIncrement * scale);
        return (f(further) - f(at)) / (further - at);
    }

    /// <summary>c, ∂c/∂s and ∂c/∂m.</summary>
    private readonly record struct Speed(double Value, double ByS, double ByM);
}
