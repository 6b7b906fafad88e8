using FsCheck;
using FsCheck.Fluent;
using StochasticGames.Control;

namespace StochasticGames.Verification.Samples;

/// <summary>A generated way to solve a control problem.</summary>
internal sealed record ControlChoice(ControlMethod Method, bool LinearEvaluation, double Tolerance)
{
    private const double DefaultTolerance = 1e-8;

    /// <summary>Stops a solve so early that its error shows, which tests the reported bound.</summary>
    private const double LooseTolerance = 1e-3;

    /// <summary>The two methods that users run most are drawn twice as often.</summary>
    private static readonly ControlMethod[] Methods =
    [
        .. Enum.GetValues<ControlMethod>(),
        ControlMethod.Auto,
        ControlMethod.ValueIteration,
    ];

    public static Arbitrary<ControlChoice> Any { get; } =
        Arb.From(
            from method in Turns.Among("method", Methods)
            from linearEvaluation in Gen.Elements(false, true)
            from tolerance in Turns.Among("tolerance", DefaultTolerance, DefaultTolerance, LooseTolerance)
            select new ControlChoice(method, linearEvaluation, tolerance),
            choice => choice.Simpler()
        );

    public ControlOptions Options() =>
        new()
        {
            Method = Method,
            LinearEvaluation = LinearEvaluation,
            Tolerance = Tolerance,
        };

    private IEnumerable<ControlChoice> Simpler()
    {
        ControlChoice[] candidates =
        [
            this with
            {
                Method = ControlMethod.ValueIteration,
            },
            this with
            {
                LinearEvaluation = false,
            },
            this with
            {
                Tolerance = DefaultTolerance,
            },
        ];
        return candidates.Where(candidate => candidate != this);
    }
}
