namespace StochasticGames.Verification.Reach;

/// <summary>The sizes to which each dimension of a finite game is taken.</summary>
internal static class FiniteSizes
{
    public const int PastAWord = 67;
    public const int PastAByte = 262;
    public const int PastAThousand = 1029;
    public const int PastTwoBytes = 65_543;

    /// <summary>Whole vectors, masks and bytes, and the same with tails of 1, 2, 3, 5, 6 and 7.</summary>
    private static readonly int[] All = [7, 18, 32, 33, 64, PastAWord, 256, PastAByte, PastAThousand, PastTwoBytes];

    public static int[] UpTo(int largest) => Array.FindAll(All, size => size <= largest);

    /// <summary>The largest size that a plain solver takes in seconds.</summary>
    public static int Largest(FiniteDimension dimension, GameFamily family) =>
        dimension switch
        {
            FiniteDimension.States or FiniteDimension.Successors => PastTwoBytes,
            FiniteDimension.MaxActions when family == GameFamily.Mdp => PastTwoBytes,
            FiniteDimension.MinActions when family == GameFamily.TurnBased => PastTwoBytes,
            FiniteDimension.BothActions => PastAWord,
            _ => PastAByte,
        };

    /// <summary>The dimensions in which a family has more to show than a plainer one.</summary>
    public static FiniteDimension[] NewIn(GameFamily family) =>
        family switch
        {
            GameFamily.Mdp =>
            [
                FiniteDimension.States,
                FiniteDimension.MaxActions,
                FiniteDimension.Successors,
                FiniteDimension.LengthOfPlay,
                FiniteDimension.MaxImprovements,
            ],
            _ =>
            [
                FiniteDimension.States,
                FiniteDimension.MaxActions,
                FiniteDimension.MinActions,
                FiniteDimension.BothActions,
                FiniteDimension.MinImprovements,
            ],
        };

    public static GameFamily[] FamiliesFor(FiniteDimension dimension) =>
        Array.FindAll(Enum.GetValues<GameFamily>(), family => NewIn(family).Contains(dimension));

    /// <summary>Completes "with many …".</summary>
    public static string InWords(FiniteDimension dimension) =>
        dimension switch
        {
            FiniteDimension.States => "states",
            FiniteDimension.MaxActions => "actions of MAX",
            FiniteDimension.MinActions => "actions of MIN",
            FiniteDimension.BothActions => "actions of both players",
            FiniteDimension.Successors => "successors",
            FiniteDimension.LengthOfPlay => "steps of play",
            FiniteDimension.MaxImprovements => "rounds of improvement for MAX",
            _ => "rounds of improvement for MIN",
        };
}
