using System.Runtime.CompilerServices;
using StochasticGames.Isaacs;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Equals the search of <see cref="NodeGame.Best"/> where both players only have lists. It passes numbers of controls
/// and copies none, and leaves out of each payoff what no control changes.
/// </summary>
internal sealed class ListedSearch(
    IsaacsProblem problem,
    double[] x,
    double[] forward,
    double[] backward,
    double[] second,
    CancellationToken cancellation
)
{
    private readonly double[] coefficients = new double[problem.CoefficientCount];

    public static bool Suits(IsaacsProblem problem) =>
        !problem.HasFixedCoefficients
        && problem
            is {
                MaxResponse: null,
                MinResponse: null,
                MaxDriftRadius: 0,
                MinDriftCost: double.PositiveInfinity,
                Pairs.Length: 0
            };

    /// <summary>
    /// The numbers of MAX's best control and of MIN's reply to it, at a node that allows all controls.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public (int Max, int Min) Best(double value)
    {
        double[] controlsOfMax = problem.MaxControls.Flat;
        int components = problem.MaxControls.Names.Length;
        int count = problem.MaxControls.Count;
        (int Max, int Min) best = (0, 0);
        double greatest = double.NegativeInfinity;
        for (int a = 0; a < count; a++)
        {
            cancellation.ThrowIfCancellationRequested();
            (int b, double payoff) = Reply(new ReadOnlySpan<double>(controlsOfMax, a * components, components), value);
            if (payoff > greatest)
            {
                greatest = payoff;
                best = (a, b);
            }
        }

        return best;
    }

    [MethodImpl(Kernel.Inline)]
    private (int Control, double Payoff) Reply(ReadOnlySpan<double> a, double value)
    {
        double[] controlsOfMin = problem.MinControls.Flat;
        int components = problem.MinControls.Names.Length;
        int count = problem.MinControls.Count;
        (int Control, double Payoff) best = (0, double.PositiveInfinity);
        for (int b = 0; b < count; b++)
        {
            problem.Evaluate(x, a, new ReadOnlySpan<double>(controlsOfMin, b * components, components), coefficients);
            double payoff = Payoff(value);
            if (payoff < best.Payoff)
            {
                best = (b, payoff);
            }
        }

        return best;
    }

    [MethodImpl(Kernel.Inline)]
    private double Payoff(double value)
    {
        int d = x.Length;
        double sum = coefficients.At((2 * d) + 1) - (coefficients.At(2 * d) * value);
        for (int k = 0; k < d; k++)
        {
            double drift = coefficients.At(d + k);
            sum += (coefficients.At(k) * second.At(k)) + (drift * (drift >= 0 ? forward.At(k) : backward.At(k)));
        }

        return sum;
    }
}
