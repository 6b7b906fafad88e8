using StochasticGames.Control;
using StochasticGames.Grids;
using static StochasticGames.Reference.Vectors;

namespace StochasticGames.Reference.Control;

/// <summary>
/// The semi-Lagrangian scheme of Alla, Falcone and Kalise on one mesh. Both kinds of problem take the form of (2.6),
/// <code>Vᵢ = min over a of { β·I[V](xᵢ + Δt·f(xᵢ, a)) + Δt·g(xᵢ, a) },</code>
/// at every node whose value is not given. Here xᵢ is node i, a is a control, f is the dynamics, g is the running cost,
/// I is <see cref="Interpolation"/>, and β = exp(−λΔt). The point xᵢ + Δt·f(xᵢ, a) is called the <i>foot</i>.
/// Minimum time takes this form in the variable of <see cref="Kruzhkov"/>. The term in braces is built by
/// <see cref="Step"/>, and <see cref="Bellman"/> takes the minimum over a finite list of controls.
/// </summary>
/// <param name="settings">The problem and its rate, with the defaults filled in.</param>
/// <param name="grid">The mesh G: the problem's own, or the coarse one of Algorithm 4.</param>
/// <param name="dt">Δt on that mesh.</param>
internal abstract class Scheme(ControlSettings settings, Grid grid, double dt)
{
    public ControlSettings Settings => settings;

    public Grid Grid => grid;

    public double Dt => dt;

    /// <summary>λ, or for minimum time μ.</summary>
    public double Rate => settings.Rate;

    public double Beta { get; } = Math.Exp(-settings.Rate * dt);

    /// <summary>
    /// The controls are numbered from 0 to one less than this. In a game, a stands for a pair of both players'
    /// controls.
    /// </summary>
    public int ControlCount => settings.Problem.Pairs.Count;

    /// <summary>The number of the opponent's controls; 1 if there is no opponent.</summary>
    public int Replies => settings.Problem.Replies;

    /// <summary>Whether the state must stay in the box, as it must unless the problem has a boundary value.</summary>
    public abstract bool MustStayInBox { get; }

    /// <summary>The scheme on the problem's own mesh.</summary>
    public static Scheme Of(ControlSettings settings)
    {
        if (settings.Problem is InfiniteHorizonProblem)
        {
            return new InfiniteHorizonScheme(settings, settings.Grid, settings.TimeStep);
        }

        return new MinimumTimeScheme(settings, settings.Terrain!, settings.TimeStep);
    }

    /// <summary>The dynamics f(x, a).</summary>
    public double[] F(double[] x, int a)
    {
        double[] rate = new double[x.Length];
        settings.Problem.Rates(x, a, rate);
        return rate;
    }

    /// <summary>x + Δt·f(x, a).</summary>
    public double[] Foot(double[] x, int a) => Plus(x, F(x, a), Dt);

    /// <summary>Δt·g(x, a).</summary>
    public abstract double StepCost(double[] x, int a);

    /// <summary>The only option of a node whose value is given; null at any other node.</summary>
    public abstract Option? Given(int i, double[] x);

    /// <summary>The term in braces in (2.6), for node i at x and the control a.</summary>
    public abstract Option Step(int i, double[] x, int a);

    /// <summary>The same scheme on another mesh over the same box.</summary>
    public abstract Scheme On(Grid coarseGrid, double coarseDt, CancellationToken cancellation);

    /// <summary>V from the paper's variable. The two differ for minimum time alone.</summary>
    public virtual double FromPaper(double value) => value;

    /// <summary>The paper's variable from V.</summary>
    public virtual double ToPaper(double v) => v;

    /// <summary>
    /// A computed V as it is stored. It changes for minimum time alone, and there only close to underflow.
    /// </summary>
    public virtual double Stored(double v) => v;
}
