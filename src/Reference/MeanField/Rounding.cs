namespace StochasticGames.Reference.MeanField;

/// <summary>The residuals that rounding alone can leave at a state.</summary>
/// <remarks>
/// The linear terms have a formula. The Hamiltonian and the costs have none, and below an exponent of 2 the speed
/// magnifies the last bits of u without bound. So their share is measured, by changing the last bits of u and m.
/// </remarks>
internal sealed class Rounding
{
    /// <summary>The relative error of an unknown that a linear solve has just given: 256 roundings.</summary>
    private const double Noise = 256 * Vectors.Roundoff;

    private readonly Scheme scheme;
    private readonly State state;
    private readonly State residuals;
    private readonly State residualsOfShakenValues;

    public Rounding(Scheme scheme, State state)
    {
        this.scheme = scheme;
        this.state = state;
        residuals = scheme.Residuals(state);
        residualsOfShakenValues = scheme.Residuals(state with { U = Array.ConvertAll(state.U, Shaken) });
    }

    public double InHjb()
    {
        double linearTerms = Noise * ((LinearDiagonal() * State.Norm(state.U)) + Math.Abs(state.Lambda));
        double hamiltonian = State.Distance(residualsOfShakenValues.U, residuals.U);
        return linearTerms + ThroughCosts() + hamiltonian;
    }

    public double InFokkerPlanck()
    {
        double linearTerms = Noise * LinearDiagonal() * state.DensitySize;
        double policy = State.Distance(residualsOfShakenValues.M, residuals.M);
        return linearTerms + policy;
    }

    /// <summary>The diagonal entry of I/Δt − εΔ, which is the same at every node.</summary>
    private double LinearDiagonal()
    {
        double diffusion = 0;
        foreach (Side side in scheme.Torus.Sides[0])
        {
            diffusion += scheme.Viscosity / side.H / side.H;
        }

        return scheme.InverseTimeStep + diffusion;
    }

    /// <summary>
    /// A steep cost magnifies the last bits of m in both directions. One that jumps does so in one direction only, and
    /// that is no rounding, so the smaller change counts.
    /// </summary>
    private double ThroughCosts()
    {
        double[] own = State.Joined(residuals.U);
        double[] denser = HjbResidualsWithDensityTimes(1 + Noise);
        double[] thinner = HjbResidualsWithDensityTimes(1 - Noise);
        return Vectors.Norm(Vectors.Tabulate(own.Length, SmallerChange));

        double SmallerChange(int row) => Math.MinMagnitude(denser[row] - own[row], thinner[row] - own[row]);
    }

    private double[] HjbResidualsWithDensityTimes(double factor)
    {
        double[][] m = new double[scheme.TimeSteps][];
        for (int t = 0; t < scheme.TimeSteps; t++)
        {
            m[t] = Array.ConvertAll(state.M[t], density => factor * density);
        }

        return State.Joined(scheme.Residuals(state with { M = m }).U);
    }

    /// <summary>Moves u up and down like a chessboard, which changes its differences most.</summary>
    private double[] Shaken(double[] u)
    {
        scheme.Cancellation.ThrowIfCancellationRequested();
        double[] shaken = new double[u.Length];
        for (int i = 0; i < u.Length; i++)
        {
            int indexSum = 0;
            for (int axis = 0; axis < scheme.Torus.Dimension; axis++)
            {
                indexSum += scheme.Torus.Grid.Index(i, axis);
            }

            shaken[i] = u[i] * (int.IsEvenInteger(indexSum) ? 1 + Noise : 1 - Noise);
        }

        return shaken;
    }
}
