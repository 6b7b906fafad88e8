using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Finite;

/// <summary>
/// Equals Val A = max over x of min over y of xᵀAy, as Reference's <c>MatrixGameSolver</c> finds it. It is fast because
/// a state's basis seldom changes from one sweep to the next, and checking a basis costs far less than finding one.
/// </summary>
/// <remarks>
/// It takes the cheapest way that passes <see cref="Support.Proves"/>: the last basis, a saddle point, the simplex
/// method, its basis solved afresh, and at last exact arithmetic. Only the last allocates.
/// </remarks>
internal sealed class MatrixGameKernel
{
    /// <summary>
    /// After a cancellation, pivots change this many more entries. Later games get their pure strategies.
    /// </summary>
    private const long GraceEntries = 10_000_000;

    /// <summary>
    /// The simplex method's scale is at least this share of the spread of the best pure strategies' payoffs.
    /// </summary>
    private const double LeastScaleShare = 1e-3;

    private readonly CancellationToken cancellation;
    private readonly Grace grace;
    private readonly Support support;
    private readonly Simplex simplex = new();

    public MatrixGameKernel(CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        grace = new Grace(GraceEntries, cancellation);
        support = new Support(grace);
    }

    /// <summary>Leaves optimal strategies and their basis in <paramref name="game"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public Stage Solve(in MatrixGame game)
    {
        if (TryBasis(game, out Stage stage))
        {
            return stage;
        }

        return SolveCold(game);
    }

    /// <summary>
    /// The value lies between the pure ones. Scaling by their gap, and not by the range of all payoffs, keeps a huge
    /// penalty from wiping out the digits of the others.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private static double SimplexScale(in MatrixGame game, int row, int column, double gap)
    {
        double spread = Math.Min(game.RowExtent(row).Span, game.ColumnExtent(column).Span);
        return Math.Max(gap, LeastScaleShare * spread);
    }

    [MethodImpl(Kernel.Hot)]
    private Stage SolveCold(in MatrixGame game)
    {
        (int row, double maximin) = game.Maximin();
        (int column, double minimax) = game.Minimax();
        if (maximin == minimax)
        {
            game.PlayOnly(row, column);
            return Stage.Pure(maximin);
        }

        Stage stage;
        if (game.Rows == 2 && game.Columns == 2)
        {
            // Without a saddle point, a 2×2 game mixes everything.
            game.RowBasis.Fill(MatrixGame.InBasis);
            game.ColumnBasis.Fill(MatrixGame.InBasis);
        }
        else
        {
            game.ClearBasis();
            simplex.Solve(game, maximin, SimplexScale(game, row, column, minimax - maximin), grace);
            if (TryWeights(game, out stage))
            {
                return stage;
            }
        }

        if (TryBasis(game, out stage))
        {
            return stage;
        }

        if (!ExactSimplex.Solve(game, cancellation))
        {
            // Cancelled: the pure strategies still give true bounds.
            game.PlayOnly(row, column);
        }

        // Nothing is left to try, so the bounds stand however wide they are.
        support.Read(game);
        support.Normalize(game);
        support.Proves(game, out stage);
        return stage;
    }

    /// <summary>Whether the strategies that the flagged basis determines are optimal.</summary>
    [MethodImpl(Kernel.Inline)]
    private bool TryBasis(in MatrixGame game, out Stage stage)
    {
        Unsafe.SkipInit(out stage);
        return support.Read(game) && support.Equalize(game) && support.Proves(game, out stage);
    }

    /// <summary>
    /// Whether the weights that stand on the flagged basis are optimal, once they are scaled to sum to 1.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private bool TryWeights(in MatrixGame game, out Stage stage)
    {
        Unsafe.SkipInit(out stage);
        return support.Read(game) && support.Normalize(game) && support.Proves(game, out stage);
    }
}
