using StochasticGames.Control;
using StochasticGames.Finite;
using StochasticGames.Isaacs;
using StochasticGames.Linear;
using StochasticGames.MeanField;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification;

/// <summary>The laws, the hard cases and the comparison with Reference, applied to one solver or kernel.</summary>
/// <example>
/// <code>
/// public class MySolverTests
/// {
///     private static readonly Gate Gate = Gate.For(new MySolver());
///
///     public static IEnumerable&lt;object[]&gt; Laws => Gate.Laws;
///
///     [Theory, MemberData(nameof(Laws))]
///     public void Obeys(string law) => Gate.Check(law);
/// }
/// </code>
/// </example>
public sealed class Gate
{
    private readonly Law[] laws;

    internal Gate(IEnumerable<Law> laws) => this.laws = [.. laws];

    /// <summary>Each law in words.</summary>
    public IReadOnlyList<string> Statements => Array.ConvertAll(laws, law => law.Statement);

    /// <summary>The statements as the data of a parameterized test.</summary>
    public IEnumerable<object[]> Laws => laws.Select(law => new object[] { law.Statement });

    /// <summary>Gates a solver of finite games.</summary>
    /// <param name="solver">It is asked for every method under every criterion.</param>
    /// <returns>The hard cases, the laws of each criterion, and the comparison with Reference.</returns>
    public static Gate For(IGameSolver solver) => new(LawBook.Of(solver));

    /// <summary>Gates a solver of matrix games.</summary>
    /// <param name="solver">It is given small matrices on any scale, and some with hundreds of rows or columns.</param>
    /// <returns>The hard cases, and the laws on values and optimal strategies.</returns>
    public static Gate For(IMatrixGameSolver solver) => new(LawBook.Of(solver));

    /// <summary>Gates a solver of sparse linear systems.</summary>
    /// <param name="solver">It is asked for each of its methods.</param>
    /// <returns>The hard cases, the laws, and the comparison with Reference.</returns>
    public static Gate For(ILinearSolver solver) => new(LawBook.Of(solver));

    /// <summary>Gates a solver of Isaacs equations.</summary>
    /// <param name="solver">Both its solves and its residuals are tried.</param>
    /// <returns>The hard cases, the laws, and the comparison with Reference.</returns>
    public static Gate For(IIsaacsSolver solver) => new(LawBook.Of(solver));

    /// <summary>Gates a solver of Isaacs equations on other ends, cross derivatives, regimes and horizons.</summary>
    /// <param name="solver">The solver under test.</param>
    /// <returns>The laws that <see cref="For(IIsaacsSolver)"/> leaves out.</returns>
    public static Gate ForStochasticControl(IIsaacsSolver solver) => new(LawBook.OfGeneral(solver));

    /// <summary>Gates a solver of control problems.</summary>
    /// <param name="solver">Both its solves and its operator are tried.</param>
    /// <returns>The hard cases, the laws, and the comparison with Reference.</returns>
    public static Gate For(IControlSolver solver) => new(LawBook.Of(solver));

    /// <summary>Gates a solver of mean field games.</summary>
    /// <param name="solver">Both its solves and its residuals are tried.</param>
    /// <returns>The hard cases, the laws, and the comparison with Reference.</returns>
    public static Gate For(IMeanFieldSolver solver) => new(LawBook.Of(solver));

    /// <summary>Gates every solver and kernel of an engine.</summary>
    /// <param name="engine">Reference itself is spared the comparisons with Reference.</param>
    /// <returns>The laws of all families.</returns>
    public static Gate For(Engine engine) => new(LawBook.Of(engine));

    /// <summary>Gates all the dynamic-programming operators of a game.</summary>
    /// <param name="create">Makes the operators of a discounted game. They may be used many times.</param>
    /// <returns>The laws on L, U_f, U_g, U and the Gauss–Seidel sweep.</returns>
    public static Gate ForOperators(Func<MarkovGame, IGameOperators> create) => new(LawBook.Of(create));

    /// <summary>
    /// Gates the Bellman or Shapley operator alone. It is prepared once for a game, and may keep what it likes between
    /// calls.
    /// </summary>
    /// <param name="prepare">From a discounted game to its map v ↦ Uv.</param>
    /// <returns>The laws that U alone can break.</returns>
    public static Gate ForBellman(Func<MarkovGame, Func<double[], double[]>> prepare) =>
        new(LawBook.OfBellman(game => new BellmanKernel(game, prepare(game))));

    /// <summary>
    /// Gates a solver of discounted games that gives values, and perhaps strategies, to a tolerance relative to the
    /// largest |value|.
    /// </summary>
    /// <param name="solve">From a game and the tolerance to the answer.</param>
    /// <param name="family">The only kind of game that it takes; null for all.</param>
    /// <returns>For each kind of game, its hard cases, one law on random games, and the laws on large games.</returns>
    public static Gate ForAnswers(Func<MarkovGame, double, GameAnswer> solve, GameFamily? family = null) =>
        ForTerms(new AnswerTerms { Family = family }, solve);

    /// <summary>Gates a solver that gives values, strategies or both, under any one criterion.</summary>
    /// <param name="terms">The kind of game, the criterion, the tolerance and the largest size.</param>
    /// <param name="solve">
    /// From a game and the tolerance to the answer. A policy alone has an empty list of values.
    /// </param>
    /// <returns>For each kind of game, its hard cases, one law on random games, and the laws on large games.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The tolerance is not between 0 and 1.</exception>
    public static Gate ForTerms(AnswerTerms terms, Func<MarkovGame, double, GameAnswer> solve)
    {
        ArgumentNullException.ThrowIfNull(terms);
        if (terms.Tolerance is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(terms), "The tolerance must be above 0 and below 1.");
        }

        if (!GateCriteria.All.Contains(terms.Criterion))
        {
            throw new ArgumentOutOfRangeException(nameof(terms), "The criterion must be discounted, total or average.");
        }

        return new Gate(new AnswerLaws(solve, terms).All);
    }

    /// <summary>Tries one law.</summary>
    /// <param name="statement">One of <see cref="Statements"/>.</param>
    /// <param name="options">The seed and the effort; null for the defaults.</param>
    /// <returns>The number of cases that were checked.</returns>
    /// <exception cref="ArgumentException">The gate has no such law.</exception>
    /// <exception cref="BrokenLawException">An input breaks it.</exception>
    public int Check(string statement, GateOptions? options = null) =>
        Find(statement).Check(options ?? new GateOptions());

    /// <summary>Tries one law, and reports a failure in place of throwing it.</summary>
    /// <param name="statement">One of <see cref="Statements"/>.</param>
    /// <param name="options">The seed and the effort; null for the defaults.</param>
    /// <returns>How many cases passed, how many were skipped and why, and the failure if there is one.</returns>
    /// <exception cref="ArgumentException">The gate has no such law.</exception>
    public LawReport Run(string statement, GateOptions? options = null) =>
        Find(statement).Run(options ?? new GateOptions());

    /// <summary>Tries every law, and stops at the first that is broken.</summary>
    /// <param name="options">The seed and the effort; null for the defaults.</param>
    /// <returns>The number of cases that were checked.</returns>
    /// <exception cref="BrokenLawException">An input breaks a law.</exception>
    /// <exception cref="NotSupportedException">The solver supports no case at all.</exception>
    public int CheckAll(GateOptions? options = null)
    {
        options ??= new GateOptions();
        int cases = laws.Sum(law => law.Check(options));
        if (cases == 0)
        {
            throw new NotSupportedException("The solver supports none of the gate's cases.");
        }

        return cases;
    }

    /// <summary>The law that has this statement, or else those that contain the text, in any case.</summary>
    internal Gate Matching(string text)
    {
        Law[] exact = Array.FindAll(laws, law => law.Statement == text);
        if (exact.Length > 0)
        {
            return new Gate(exact);
        }

        return new Gate(laws.Where(law => law.Statement.Contains(text, StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>The effort at which all laws together try at least so many cases.</summary>
    internal double EffortFor(int cases)
    {
        int fixedCases = laws.Where(law => !law.IsRandom).Sum(law => law.Cases);
        int randomCases = laws.Where(law => law.IsRandom).Sum(law => law.Cases);
        return randomCases == 0 ? 1 : (double)Math.Max(0, cases - fixedCases) / randomCases;
    }

    private Law Find(string statement) =>
        Array.Find(laws, candidate => candidate.Statement == statement)
        ?? throw new ArgumentException($"This gate has no law '{statement}'.", nameof(statement));
}
