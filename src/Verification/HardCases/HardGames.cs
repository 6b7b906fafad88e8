using StochasticGames.Finite;

namespace StochasticGames.Verification.HardCases;

/// <summary>The discounted hard cases, for the engines and for solvers that only give answers.</summary>
internal static class HardGames
{
    private const double Tiny = 1e-9;
    private const double Huge = 1e12;

    public static IReadOnlyList<HardGame> Discounted =>
        [
            SpanNeedsCorrection,
            ZeroSpan,
            ZeroRewards,
            ZeroDiscount,
            SlightDiscount,
            TinyValues,
            TiedPolicies,
            Corridor,
            Puterman,
            BadgerHuangPetrik,
            DegenerateMatrix,
            TinyPayoffs,
            HugePayoffs,
            VanDerWal,
            BigMatch(0.9),
        ];

    public static HardGame SpanNeedsCorrection =>
        new(
            "stopping on the span must correct the vector",
            GameFamily.Mdp,
            Discount: 0.99,
            game => game.Add("a", "go", 1, ("a", 0.75), ("b", 0.25)).Add("b", "go", 2, ("a", 0.25), ("b", 0.75)),
            Values: [150 - (0.5 / 0.505), 150 + (0.5 / 0.505)]
        );

    public static HardGame ZeroSpan => Staying("a span of zero is not an error of zero", reward: 1, discount: 0.9);

    public static HardGame ZeroRewards => Staying("all rewards are 0", reward: 0, discount: 0.9);

    public static HardGame ZeroDiscount => Staying("the discount is 0", reward: 1, discount: 0);

    public static HardGame SlightDiscount =>
        Staying("a discount of 0.999 outlasts an iteration cap", reward: 1, discount: 0.999);

    public static HardGame TinyValues => Staying("tiny values need a relative tolerance", Tiny, discount: 0.9);

    public static HardGame TiedPolicies =>
        new(
            "tied policies must not swap for ever",
            GameFamily.Mdp,
            Discount: 0.9,
            game =>
                game.Add("a", "1", 1, ("a", 0.1), ("b", 0.9))
                    .Add("a", "2", 1, ("a", 0.2), ("b", 0.8))
                    .Add("b", "1", 1, ("a", 0.1), ("b", 0.9))
                    .Add("b", "2", 1, ("a", 0.2), ("b", 0.8)),
            Values: [10, 10]
        );

    public static HardGame Corridor =>
        new(
            "the value at the end of a corridor reaches its start",
            GameFamily.Mdp,
            Discount: 0.9,
            game => game.Add("0", "on", 0, "1").Add("1", "on", 0, "2").Add("2", "out", 1, "3").Add("3", "stay", 0, "3"),
            Values: [0.81, 0.9, 1, 0]
        );

    public static HardGame Puterman =>
        new(
            "Puterman's two states",
            GameFamily.Mdp,
            Discount: 0.95,
            game => game.Add("1", "a", 5, ("1", 0.5), ("2", 0.5)).Add("1", "b", 10, "2").Add("2", "a", -1, "2"),
            Values: [-60.0 / 7, -20]
        );

    public static HardGame BadgerHuangPetrik =>
        new(
            "the counterexample of Badger, Huang and Petrik stalls a line search",
            GameFamily.TurnBased,
            Discount: 0.6,
            game =>
                game.Add("s1", "-", "s3", -Math.Sqrt(0.5), "s3")
                    .Add("s1", "-", "s2", -Math.Sqrt(0.5), "s2")
                    .Add("s2", "stay", -0.5, "s2")
                    .Add("s3", "stay", 0.5, "s3"),
            Values: [-0.75 - Math.Sqrt(0.5), -1.25, 1.25]
        );

    public static HardGame DegenerateMatrix =>
        PlayedOnce(
            "a degenerate matrix, played once",
            [
                [1, 1, 0, 1],
                [1, 1, 0, 1],
                [0, 0, 1, 1],
                [0, 0, 0, 0],
            ],
            value: 0.5
        );

    public static HardGame TinyPayoffs => Scaled("payoffs below an absolute pivot tolerance", Tiny);

    public static HardGame HugePayoffs => Scaled("payoffs of 10¹²", Huge);

    public static HardGame VanDerWal =>
        new(
            "van der Wal's game makes Newton's method cycle",
            GameFamily.Simultaneous,
            Discount: 0.75,
            game =>
                game.Add("1", "1", "1", 3, "1")
                    .Add("1", "1", "2", 6, ("1", 1.0 / 3), ("2", 2.0 / 3))
                    .Add("1", "2", "1", 2, "1")
                    .Add("1", "2", "2", 1, "1")
                    .Add("2", "stay", 0, "2"),
            Values: [8, 0]
        );

    public static HardGame BigMatch(double discount) =>
        new(
            $"the Big Match at β = {Wording.Number(discount)} has a strategy near the edge of the simplex",
            GameFamily.Simultaneous,
            discount,
            game =>
                game.Add("live", "go", "left", 1, "live")
                    .Add("live", "go", "right", 0, "live")
                    .Add("live", "stop", "left", 0, "lost")
                    .Add("live", "stop", "right", 1, "won")
                    .Add("won", "stay", 1, "won")
                    .Add("lost", "stay", 0, "lost"),
            Values: [0.5 / (1 - discount), 1 / (1 - discount), 0]
        );

    private static HardGame Staying(string name, double reward, double discount) =>
        new(
            name,
            GameFamily.Mdp,
            discount,
            game => game.Add("a", "stay", reward, "a").Add("b", "stay", reward, "b"),
            Values: [reward / (1 - discount), reward / (1 - discount)]
        );

    private static HardGame Scaled(string name, double scale) =>
        PlayedOnce(
            name,
            [
                [3 * scale, -scale],
                [-2 * scale, scale],
            ],
            value: scale / 7
        );

    private static HardGame PlayedOnce(string name, double[][] payoff, double value)
    {
        return new HardGame(name, GameFamily.Simultaneous, Discount: 0, Describe, Values: [value]);

        GameBuilder Describe(GameBuilder game)
        {
            for (int i = 0; i < payoff.Length; i++)
            {
                for (int j = 0; j < payoff[i].Length; j++)
                {
                    game.Add("s", $"{i}", $"{j}", payoff[i][j], "s");
                }
            }

            return game;
        }
    }
}
