using StochasticGames.Linear;

namespace StochasticGames.Benchmarks.Models;

/// <summary>The linear systems that are measured.</summary>
internal static class GridSystems
{
    /// <summary>
    /// Five-point diffusion on n × n unknowns, with upwind convection along (1, ½) at this cell Péclet number.
    /// </summary>
    public static SparseMatrix FivePoint(int n, double peclet) => new(n * n, FivePointEntries(n, peclet));

    private static IEnumerable<(int Row, int Column, double Value)> FivePointEntries(int n, double peclet)
    {
        for (int i = 0; i < n * n; i++)
        {
            int x = i % n;
            int y = i / n;
            yield return (i, i, 4 + (1.5 * peclet));
            if (y > 0)
            {
                yield return (i, i - n, -1 - (peclet / 2));
            }

            if (x > 0)
            {
                yield return (i, i - 1, -1 - peclet);
            }

            if (x < n - 1)
            {
                yield return (i, i + 1, -1);
            }

            if (y < n - 1)
            {
                yield return (i, i + n, -1);
            }
        }
    }
}
