using StochasticGames.Verification.Laws;
using static System.FormattableString;

namespace StochasticGames.Verification.Reach;

/// <summary>One size of a <see cref="Ladder"/>, with the data for it.</summary>
internal sealed class Rung(string dimension, int size, Noise noise)
{
    private const int LastWideLanding = 39;

    /// <summary>One low size past the vector widths, and one each past 32, 64 and 256. All leave a tail.</summary>
    private static readonly int[] Landings = [11, LastWideLanding, 71, 263];

    public int Size => size;

    public Noise Noise => noise;

    /// <summary>Whether this is one of the few sizes at which the slower, named methods are tried too.</summary>
    public bool IsLanding => Landings.Contains(size);

    /// <summary>The same question for a grid. On several axes those methods stop at the first landings.</summary>
    public bool IsLandingFor(int[] shape) => IsLanding && (shape.Length == 1 || size <= LastWideLanding);

    /// <summary>The first refusal of a method or a problem that the solver lacks.</summary>
    public NotSupportedException? Declined { get; private set; }

    /// <summary>Runs one check, and names the dimension and the size if it fails.</summary>
    /// <param name="what">The problem and the method, in a few words.</param>
    /// <param name="check">Throws where the law is broken.</param>
    public void Try(string what, Action check)
    {
        string place = Invariant($"With {size:N0} {dimension} ({what})");
        try
        {
            check();
        }
        catch (NotSupportedException refusal)
        {
            Declined ??= refusal;
        }
        catch (Mismatch mismatch)
        {
            throw new Mismatch($"{place}: {mismatch.Message}");
        }
        catch (Exception error)
        {
            throw new Mismatch($"{place}: The solver threw {error.GetType().Name}: {error.Message}");
        }
    }
}
