using StochasticGames.MeanField;
using StochasticGames.Reference.Multigrid;
using Row = System.Collections.Generic.List<(int Column, double Value)>;

namespace StochasticGames.Reference.MeanField;

/// <summary>
/// The linear system of a Newton step on <see cref="LogEquations"/>. It is that of <see cref="Jacobian"/>, with scaled
/// rows, and with δℓ = δm/m as the unknown.
/// </summary>
/// <remarks>
/// Between two basins of an ergodic crowd the flows may be 10⁻¹⁰⁰ of those within, and still they decide the level of
/// u in each. So at the peak of a <see cref="Basin"/>, the balance of the whole basin replaces that of the node. At the
/// highest peak, ∫m = 1 does.
/// </remarks>
internal sealed class LogJacobian
{
    /// <summary>The step in ℓ of a forward difference. A cost 10⁶ times its slope still leaves three digits.</summary>
    private const double Increment = 1e-7;

    /// <summary>Where K ∗ m vanishes, its step is relative to this share of the uniform density.</summary>
    private const double LeastDensityShare = 0.01;

    private readonly LogEquations equations;
    private readonly Scheme game;
    private readonly LogState before;
    private readonly int? highestPeak;
    private readonly Dictionary<int, Basin> basinAt = [];
    private readonly Row[] rows;

    /// <summary>The factor of each HJB row, by which its residual compares with a change of ℓ.</summary>
    private readonly double[] hjbScales;

    /// <param name="equations">Where to differentiate.</param>
    /// <param name="before">The iterate before, for the chords of <see cref="Jacobian.WithChords"/>.</param>
    /// <param name="damping">Each HJB row gains this times its |residual| times δu.</param>
    /// <param name="hasBasins">Whether basins get their own balances. They need none while there is renewal.</param>
    public LogJacobian(LogEquations equations, LogState before, double damping, bool hasBasins)
    {
        this.equations = equations;
        this.before = before;
        game = equations.Game;
        if (game.IsErgodic)
        {
            (highestPeak, List<Basin> others) = Basin.All(game, equations.At.L[0]);
            basinAt = hasBasins ? others.ToDictionary(basin => basin.Peak) : [];
        }

        rows = new Row[LambdaColumn + 1];
        hjbScales = new double[game.TimeSteps * game.Nodes];
        for (int t = 0; t < game.TimeSteps; t++)
        {
            double[] km = game.Convolved(equations.Plain.M[t]);
            for (int i = 0; i < game.Nodes; i++)
            {
                rows[U(t, i)] = HjbRow(t, i, km[i], damping * Math.Abs(equations.HjbResidual(t, i)));
                rows[L(t, i)] = i == highestPeak ? MassRow() : BalanceRow(BalanceAt(equations, t, i));
            }
        }

        // u stays at the highest peak. Under a horizon λ does.
        rows[LambdaColumn] = [(highestPeak ?? LambdaColumn, 1)];
    }

    private int LambdaColumn => 2 * game.TimeSteps * game.Nodes;

    /// <summary>The residuals at this or a nearby state, in the rows of this system.</summary>
    public double[] Residuals(LogEquations at)
    {
        double[] residuals = new double[rows.Length];
        for (int t = 0; t < game.TimeSteps; t++)
        {
            for (int i = 0; i < game.Nodes; i++)
            {
                residuals[U(t, i)] = hjbScales[U(t, i)] * at.HjbResidual(t, i);
                residuals[L(t, i)] = i == highestPeak ? 0 : at.Residual(BalanceAt(at, t, i));
            }
        }

        return residuals;
    }

    /// <summary>The right side for a change of the ergodic game's costs.</summary>
    public double[] OfCosts(double[] change) =>
        Vectors.Tabulate(rows.Length, row => row < change.Length ? hjbScales[row] * change[row] : 0);

    /// <returns>δu and δλ, with δℓ in place of m.</returns>
    public State Solve(double[] rightSide)
    {
        double[] x = SparseLu.SolveRefined(new Matrix(rows.Length, rows, game.Cancellation), rightSide, pivoting: true);
        return State.FromVector(x, game.TimeSteps, game.Nodes);
    }

    private int U(int t, int i) => (t * game.Nodes) + i;

    private int L(int t, int i) => ((game.TimeSteps + t) * game.Nodes) + i;

    private Balance BalanceAt(LogEquations at, int t, int i) =>
        basinAt.TryGetValue(i, out Basin? basin) ? at.BalanceOf(t, basin.Nodes) : at.BalanceOf(t, i);

    private Row MassRow() => [.. equations.Plain.M[0].Select((m, i) => (L(0, i), game.Torus.CellVolume * m))];

    private Row HjbRow(int t, int i, double km, double dampingRate)
    {
        Row row = [];
        double totalRate = equations.Rate(new Flow(t, i, LogEquations.Onwards));
        foreach ((int j, Side side) in game.Torus.Sides[i].Index())
        {
            double rate = equations.Rate(new Flow(t, i, j));
            row.Add((U(t, side.Neighbour), -rate));
            totalRate += rate;
        }

        row.Add((U(t, i), totalRate + dampingRate));
        if (game.IsErgodic)
        {
            row.Add((LambdaColumn, 1));
        }
        else if (t + 1 < game.TimeSteps)
        {
            row.Add((U(t + 1, i), -game.InverseTimeStep));
        }

        double[] m = equations.Plain.M[t];
        double cost = game.CostAt(t, i, m[i], km);
        double byL =
            SpeedAt(t, i).HamiltonianByL - ((game.CostAt(t, i, m[i] * (1 + Increment), km) - cost) / Increment);
        row.Add((L(t, i), byL));
        if (game.Convolution is { } convolution)
        {
            double dkm = Increment * Math.Max(Math.Abs(km), LeastDensityShare * game.Torus.UniformDensity);
            double costByKm = (game.CostAt(t, i, m[i], km + dkm) - cost) / dkm;
            row.AddRange(m.Select((density, j) => (L(t, j), -costByKm * convolution.Weight(i, j) * density)));
        }

        // A difference of rate · h² in u changes the rates by about their own size.
        double scale = 1 / (Math.Pow(totalRate * game.Problem.Grid.Step, 2) + Math.Abs(byL));
        hjbScales[U(t, i)] = scale;
        return row.ConvertAll(entry => (entry.Column, scale * entry.Value));
    }

    /// <summary>The change of a flow is m(rate · δℓ + δrate).</summary>
    private Row BalanceRow(Balance balance)
    {
        Row row = [];
        foreach ((Flow flow, double density) in equations.Scaled(balance).Flows)
        {
            row.Add((L(flow.T, flow.Node), density * equations.Rate(flow)));
            row.AddRange(RateChange(flow).Select(entry => (entry.Column, density * entry.Value)));
        }

        return row;
    }

    /// <summary>δqⱼ/h for qⱼ = cPⱼ/s. Only the sides that lead downhill take part.</summary>
    private Row RateChange(Flow flow)
    {
        (int t, int i, int j) = flow;
        double[] p = game.Torus.UpwindGradient(equations.At.U[t], i);
        if (j == LogEquations.Onwards)
        {
            return [];
        }

        if (p[j] == 0)
        {
            return RateChangeAtTie(flow, Vectors.Length(p));
        }

        Side[] sides = game.Torus.Sides[i];
        double s = Vectors.Length(p);
        Speed c = SpeedAt(t, i);
        Row row = [(L(t, i), c.ByL * p[j] / s / sides[j].H)];
        for (int k = 0; k < p.Length; k++)
        {
            double diagonal = j == k ? c.Value / s : 0;
            double qByP = diagonal + ((c.ByS - (c.Value / s)) * (p[j] / s) * (p[k] / s));
            if (qByP != 0)
            {
                row.Add((U(t, i), qByP / sides[k].H / sides[j].H));
                row.Add((U(t, sides[k].Neighbour), -qByP / sides[k].H / sides[j].H));
            }
        }

        return row;
    }

    /// <summary>
    /// Where u is flat to its last bit, neither of two neighbours moves to the other, but one would after any change.
    /// Each then gets half the slope of the speed's chord.
    /// </summary>
    private Row RateChangeAtTie(Flow flow, double descent)
    {
        (int t, int i, int j) = flow;
        Side side = game.Torus.Sides[i][j];
        double u = equations.At.U[t][i];
        if (u == 0 || u != equations.At.U[t][side.Neighbour])
        {
            return [];
        }

        double s = Math.Max(descent, Vectors.Roundoff * Math.Abs(u) / side.H);
        double freeSpeed = game.Weight(i, equations.Plain.M[t][i]) * game.Problem.Hamiltonian.Slope(s);
        double byU = Math.Min(freeSpeed, game.Problem.MaxSpeed) / s / side.H / side.H / 2;
        return [(U(t, i), byU), (U(t, side.Neighbour), -byU)];
    }

    /// <summary>c = min(wφ′(s), R). At the bound, H depends on w through the gradient at which c reaches R.</summary>
    private Speed SpeedAt(int t, int i)
    {
        Hamiltonian phi = game.Problem.Hamiltonian;
        double maxSpeed = game.Problem.MaxSpeed;
        double m = equations.Plain.M[t][i];
        double s = Vectors.Length(game.Torus.UpwindGradient(equations.At.U[t], i));
        double w = game.Weight(i, m);
        double wByL = (game.Weight(i, m * (1 + Increment)) - w) / Increment;
        Speed c =
            w * phi.Slope(s) > maxSpeed
                ? new Speed(maxSpeed, ByS: 0, ByL: 0, wByL * phi.Value(phi.InverseSlope(maxSpeed / w)))
                : new Speed(w * phi.Slope(s), w * phi.Curvature(s), wByL * phi.Slope(s), wByL * phi.Value(s));

        double sBefore = Vectors.Length(game.Torus.UpwindGradient(before.U[t], i));
        bool takesChord = Math.Abs(s - sBefore) > s / 2;
        return takesChord ? c with { ByS = Math.Max(c.ByS, c.Value / s) } : c;
    }

    /// <summary>c, ∂c/∂s, ∂c/∂ℓ and ∂H/∂ℓ.</summary>
    private readonly record struct Speed(double Value, double ByS, double ByL, double HamiltonianByL);
}
