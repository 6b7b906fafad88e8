using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Finite;
using StochasticGames.Linear;

namespace StochasticGames.Verification.Samples;

/// <summary>An M-matrix on a grid of points.</summary>
/// <param name="Width">The points along x.</param>
/// <param name="Height">The points along y.</param>
/// <param name="Contrast">The couplings of neighbours lie at random between 1 and this.</param>
/// <param name="Drift">Is added to each coupling towards a lower x.</param>
/// <param name="LongLinks">How many pairs of points anywhere are coupled too.</param>
/// <param name="Scale">Multiplies the whole matrix.</param>
/// <param name="Seed">Seeds the couplings and the vector.</param>
internal sealed record SystemSample(
    int Width,
    int Height,
    double Contrast,
    double Drift,
    int LongLinks,
    double Scale,
    int Seed
)
{
    /// <summary>Scales at which an absolute tolerance fails.</summary>
    private const double Tiny = 1e-40;

    private const double Huge = 1e40;

    /// <summary>Gives the vector both signs, and a mean that is not 0.</summary>
    private const double VectorOffset = 0.3;

    private static readonly (int X, int Y)[] Steps = [(-1, 0), (1, 0), (0, -1), (0, 1)];

    public static Arbitrary<SystemSample> Any { get; } = Arb.From(Samples, sample => sample.Simpler());

    public int Size => Width * Height;

    /// <summary>The condition number of such a grid is below this.</summary>
    public double ConditionNumber => Contrast * Size;

    private static Gen<SystemSample> Samples =>
        from width in Gen.Choose(1, 24)
        from height in Gen.Choose(1, 24)
        from contrast in Turns.Among("contrast", 1.0, 3, 100)
        from drift in Turns.Among("drift", 0, 0.5, 10)
        from links in Turns.Among("links", 0, 0, 5)
        from scale in Turns.Among("scale", 1, Tiny, Huge)
        from seed in GameGenerator.Salts
        select new SystemSample(width, height, contrast, drift, links, scale, seed);

    /// <summary>Links that leave the grid add to the diagonal alone, so the matrix is regular.</summary>
    public SparseMatrix Matrix()
    {
        var random = new Random(Seed);
        List<(int Row, int Column, double Value)> entries = [];
        for (int point = 0; point < Size; point++)
        {
            foreach ((int X, int Y) step in Steps)
            {
                double coupling = Math.Pow(Contrast, random.NextDouble());
                Link(point, Neighbour(point, step), step.X < 0 ? coupling + Drift : coupling);
            }
        }

        for (int link = 0; link < LongLinks; link++)
        {
            Link(random.Next(Size), random.Next(Size), rate: 1);
        }

        var a = new SparseMatrix(Size, entries);
        return Exhibits.Note(a, ".json", () => GameJson.Text(Chain(a)));

        void Link(int from, int? to, double rate)
        {
            entries.Add((from, from, Scale * rate));
            if (to is { } column)
            {
                entries.Add((from, column, -Scale * rate));
            }
        }
    }

    public double[] Vector()
    {
        var random = new Random(Seed + 1);
        return [.. Enumerable.Range(0, Size).Select(_ => random.NextDouble() - VectorOffset)];
    }

    private IEnumerable<SystemSample> Simpler()
    {
        SystemSample[] candidates =
        [
            this with
            {
                Width = (Width + 1) / 2,
            },
            this with
            {
                Height = (Height + 1) / 2,
            },
            this with
            {
                Contrast = 1,
            },
            this with
            {
                Drift = 0,
            },
            this with
            {
                LongLinks = 0,
            },
            this with
            {
                Scale = 1,
            },
        ];
        return candidates.Where(candidate => candidate != this);
    }

    /// <summary>Null outside the grid.</summary>
    private int? Neighbour(int point, (int X, int Y) step)
    {
        int x = (point % Width) + step.X;
        int y = (point / Width) + step.Y;
        return x >= 0 && x < Width && y >= 0 && y < Height ? x + (y * Width) : null;
    }

    /// <summary>The Markov chain with this matrix, whose total reward is <see cref="Vector"/>.</summary>
    private MarkovGame Chain(SparseMatrix a)
    {
        var builder = new IndexedGameBuilder(Size, new GameRules { Criterion = Criterion.Total, Substochastic = true });
        double[] x = Vector();
        foreach (IGrouping<int, (int Row, int Column, double Value)> row in a.Entries.GroupBy(entry => entry.Row))
        {
            double diagonal = a.Diagonal(row.Key);
            builder.State().Action().Outcome(row.Sum(entry => entry.Value * x[entry.Column]) / diagonal);
            foreach ((_, int column, double value) in row.Where(entry => entry.Column != row.Key))
            {
                builder.To(column, -value / diagonal);
            }
        }

        return builder.Build();
    }
}
