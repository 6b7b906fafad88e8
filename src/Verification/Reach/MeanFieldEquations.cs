using StochasticGames.Grids;
using StochasticGames.MeanField;
using StochasticGames.Verification.Laws;
using StochasticGames.Verification.Samples;

namespace StochasticGames.Verification.Reach;

/// <summary>
/// A mean field game with random data, and its discrete equations written out with none of the engines' code. The
/// Hamiltonian is w(x)|p|², and the costs are linear in m. So with the upwind sides held fixed the equations are
/// quadratic, and a central difference of any length is their exact derivative.
/// </summary>
internal sealed class MeanFieldEquations
{
    private const double Viscosity = 0.7;
    private const double Duration = 1.3;

    /// <summary>What the uniform crowd costs. It is weak enough for policy iteration to converge quickly.</summary>
    private const double Crowding = 0.2;

    private const double LeastWeight = 0.2;
    private const double MostWeight = 0.4;

    /// <summary>Makes the kernel differ from its mirror image.</summary>
    private const double KernelPhase = 0.9;

    private readonly Grid grid;
    private readonly double[] weights;
    private readonly double[] potential;
    private readonly double[] terminal;
    private readonly double[] initial;

    /// <param name="grid">A torus.</param>
    /// <param name="steps">The time steps; null for the ergodic game.</param>
    /// <param name="hasKernel">Whether the coupling has a nonlocal term.</param>
    /// <param name="noise">The data.</param>
    public MeanFieldEquations(Grid grid, int? steps, bool hasKernel, Noise noise)
    {
        this.grid = grid;
        weights = noise.For("weights").Vector(grid.Count, LeastWeight, MostWeight);
        potential = noise.For("potential").Vector(grid.Count, 0, 1);
        terminal = noise.For("terminal").Vector(grid.Count, 0, 1);
        double[] crowd = noise.For("crowd").Vector(grid.Count, 1, 2);
        Volume = grid.Axes.Aggregate(1.0, (volume, axis) => volume * (axis.To - axis.From));
        double mass = crowd.Average() * Volume;
        initial = Array.ConvertAll(crowd, density => density / mass);

        Problem = new MeanFieldProblem
        {
            Grid = grid,
            Viscosity = Viscosity,
            Weight = (x, _) => weights[Boxes.NearestNode(grid, x)],
            Coupling = (x, m, km) => Cost(potential[Boxes.NearestNode(grid, x)], m, km),
            Kernel = hasKernel ? z => (1 + Math.Cos(Angle(z) + KernelPhase)) / Volume : null,
            Horizon = steps is null ? null : HorizonOf(steps.Value, crowd),
        };
    }

    public MeanFieldProblem Problem { get; }

    /// <summary>The inverse of the uniform density.</summary>
    public double Volume { get; }

    public double InverseTimeStep => Problem.Horizon is { } horizon ? horizon.Steps / Duration : 0;

    /// <summary>Left minus right side of both equations.</summary>
    public MeanFieldRows Residuals(MeanFieldUnknowns state) => Residuals(state, upwindOf: state.U);

    public MeanFieldRows Derivative(MeanFieldUnknowns state, MeanFieldUnknowns direction)
    {
        double[] at = state.ToVector();
        double[] along = direction.ToVector();
        double[] ahead = Residuals(MeanFieldUnknowns.Of(at.Minus(along.Negated())), state.U).ToVector();
        double[] behind = Residuals(MeanFieldUnknowns.Of(at.Minus(along)), state.U).ToVector();
        return MeanFieldRows.Of([.. ahead.Zip(behind, (high, low) => (high - low) / 2)]);
    }

    private MeanFieldRows Residuals(MeanFieldUnknowns state, double[] upwindOf)
    {
        var rows = new MeanFieldRows(new double[state.U.Length], new double[state.M.Length]);
        for (int t = 0; t < Problem.Slices; t++)
        {
            int first = t * grid.Count;
            double[] km = Convolved(state.M.AsSpan(first, grid.Count));
            for (int node = 0; node < grid.Count; node++)
            {
                int i = first + node;
                double later =
                    t + 1 < Problem.Slices ? state.U[i + grid.Count] : Cost(terminal[node], state.M[i], km[node]);
                double earlier = t > 0 ? state.M[i - grid.Count] : initial[node];
                rows.Hjb[i] += ((state.U[i] - later) * InverseTimeStep) + state.Lambda;
                rows.Hjb[i] -= Cost(potential[node], state.M[i], km[node]);
                rows.FokkerPlanck[i] += (state.M[i] - earlier) * InverseTimeStep;
                AddJumps(state, upwindOf, first, node, rows);
            }
        }

        return rows;
    }

    /// <summary>
    /// An agent jumps to each neighbour at the rate ε/h² + q/h, where q = 2wp and p is the descent to it.
    /// </summary>
    private void AddJumps(MeanFieldUnknowns state, double[] upwindOf, int first, int node, MeanFieldRows rows)
    {
        int i = first + node;
        for (int k = 0; k < grid.Dimension; k++)
        {
            double h = grid.Axes[k].Step;
            for (int side = -1; side <= 1; side += 2)
            {
                int j = first + Boxes.Neighbour(grid, node, k, side);
                double drop = state.U[i] - state.U[j];
                double p = upwindOf[i] > upwindOf[j] ? drop / h : 0;
                rows.Hjb[i] += (Viscosity * drop / (h * h)) + (weights[node] * p * p);

                double flow = state.M[i] * ((Viscosity / h) + (2 * weights[node] * p)) / h;
                rows.FokkerPlanck[i] += flow;
                rows.FokkerPlanck[j] -= flow;
            }
        }
    }

    /// <summary>K ∗ m. The kernel is one wave, so three sums over the nodes give it everywhere.</summary>
    private double[] Convolved(ReadOnlySpan<double> m)
    {
        double[] km = new double[grid.Count];
        if (Problem.Kernel is null)
        {
            return km;
        }

        double[] angles = grid.Tabulate(Angle);
        double sum = 0;
        double cosines = 0;
        double sines = 0;
        for (int node = 0; node < grid.Count; node++)
        {
            sum += m[node];
            cosines += m[node] * Math.Cos(angles[node]);
            sines += m[node] * Math.Sin(angles[node]);
        }

        for (int node = 0; node < grid.Count; node++)
        {
            double angle = angles[node] + KernelPhase;
            km[node] = (sum + (cosines * Math.Cos(angle)) + (sines * Math.Sin(angle))) / grid.Count;
        }

        return km;
    }

    /// <summary>One turn along each axis.</summary>
    private double Angle(ReadOnlySpan<double> x)
    {
        double turns = 0;
        for (int k = 0; k < x.Length; k++)
        {
            turns += x[k] / (grid.Axes[k].To - grid.Axes[k].From);
        }

        return Math.Tau * turns;
    }

    private double Cost(double ofPlace, double m, double km) => ofPlace + (Crowding * Volume * (m + km));

    private Horizon HorizonOf(int steps, double[] crowd) =>
        new(Duration, steps, x => crowd[Boxes.NearestNode(grid, x)])
        {
            TerminalCost = (x, m, km) => Cost(terminal[Boxes.NearestNode(grid, x)], m, km),
        };
}
