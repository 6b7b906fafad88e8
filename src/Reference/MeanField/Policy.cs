using StochasticGames.Grids;

namespace StochasticGames.Reference.MeanField;

/// <summary>
/// The policy q at one time. At node i, agents move towards side j at the speed q[i][j] ≥ 0. The paper's vector q is
/// the speed towards the lower side minus that towards the upper side: agents move against it. In L(q) and in the
/// bound R, |q| is the Euclidean length of all 2d speeds.
/// </summary>
internal sealed class Policy(double[][] speeds)
{
    public double[] this[int node] => speeds[node];

    /// <summary>q⁽⁰⁾: the given vector field, or 0, shortened where it is longer than R.</summary>
    public static Policy First(Scheme scheme, IReadOnlyList<Field>? field)
    {
        Torus torus = scheme.Torus;
        double[][] speeds = new double[torus.Nodes][];
        for (int i = 0; i < torus.Nodes; i++)
        {
            scheme.Cancellation.ThrowIfCancellationRequested();
            double[] q = new double[2 * torus.Dimension];
            for (int axis = 0; axis < torus.Dimension; axis++)
            {
                double component = field is null ? 0 : field[axis](torus.Points[i]);
                q[Torus.LowerSide(axis)] = Math.Max(0, component);
                q[Torus.UpperSide(axis)] = Math.Max(0, -component);
            }

            double shortening = Math.Min(1, scheme.Problem.MaxSpeed / Vectors.Length(q));
            speeds[i] = Array.ConvertAll(q, speed => shortening * speed);
        }

        return new Policy(speeds);
    }

    /// <summary>The agents' velocity along an axis, which is −q.</summary>
    public double Velocity(int node, int axis) =>
        speeds[node][Torus.UpperSide(axis)] - speeds[node][Torus.LowerSide(axis)];
}
