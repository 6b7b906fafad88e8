using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.HardCases;

/// <summary>
/// Central differences beyond their limit are refused before the first iteration, with advice that can help.
/// </summary>
internal sealed class CentralSchemeCases(IIsaacsSolver solver)
{
    private const double Strike = 40;

    public IEnumerable<Law> All => [AlongTime, FadingDiffusion, MoreNodesHelp, WherePlayHasStopped];

    public Law AlongTime =>
        Law.HardCase("central differences along time are refused at once", () =>
            Refused(DatedPut(), "no number of nodes mends that, so use upwind")
        );

    public Law FadingDiffusion =>
        Law.HardCase("more nodes are not advised where the diffusion fades at an end", () =>
            Refused(Line(x => 0.01 * x * x, x => x), "use upwind")
        );

    public Law MoreNodesHelp =>
        Law.HardCase("more nodes are advised where they would make central differences monotone", () =>
            Refused(Line(_ => 0.01, _ => 1), "use upwind, or more nodes")
        );

    public Law WherePlayHasStopped =>
        Law.HardCase("central differences need not be monotone where play has stopped", () =>
            solver.Solve(PerpetualPut()).Converged(IsaacsMethod.Auto)
        );

    private static IsaacsProblem DatedPut() =>
        new()
        {
            Grid = new Grid(new Axis("t", 0, 1, 31), new Axis("price", 0, 120, 31)),
            Scheme = Scheme.Central,
            Boundary = x => Math.Max(Strike - x[1], 0),
            MaxStop = x => Math.Max(Strike - x[1], 0),
            Dynamics = (x, _, _, c) =>
            {
                c.Drift[0] = 1;
                c.Drift[1] = 0.06 * x[1];
                c.Diffusion[1] = 0.02 * x[1] * x[1];
                c.DiscountRate = 0.06;
            },
        };

    /// <summary>The first four nodes are beyond the limit, and the holder has sold long before.</summary>
    private static IsaacsProblem PerpetualPut() =>
        new()
        {
            Grid = new Grid(new Axis("price", 0, 120, 121)),
            Scheme = Scheme.Central,
            Boundary = x => Math.Max(Strike - x[0], 0),
            MaxStop = x => Math.Max(Strike - x[0], 0),
            Dynamics = (x, _, _, c) =>
            {
                c.Drift[0] = 0.1 * x[0];
                c.Diffusion[0] = 0.01 * x[0] * x[0];
                c.DiscountRate = 0.1;
            },
        };

    private static IsaacsProblem Line(Func<double, double> diffusion, Func<double, double> drift) =>
        new()
        {
            Grid = new Grid(new Axis("x", 0, 1, 41)),
            Scheme = Scheme.Central,
            Boundary = _ => 0,
            Dynamics = (x, _, _, c) =>
            {
                c.Diffusion[0] = diffusion(x[0]);
                c.Drift[0] = drift(x[0]);
                c.Reward = 1;
            },
        };

    private void Refused(IsaacsProblem problem, string ending)
    {
        foreach (IsaacsMethod method in Enum.GetValues<IsaacsMethod>())
        {
            var options = new IsaacsOptions
            {
                Method = method,
                Observer = _ => throw new Mismatch($"Expected {method} to refuse before its first iteration."),
            };
            try
            {
                solver.Solve(problem, options);
            }
            catch (InvalidInputException e)
            {
                Expect.That(
                    e.Message.EndsWith(ending, StringComparison.Ordinal),
                    $"Expected the refusal to end in '{ending}', but it is '{e.Message}'."
                );
                continue;
            }

            throw new Mismatch($"Expected {method} to refuse central differences.");
        }
    }
}
