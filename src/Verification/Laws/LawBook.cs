namespace StochasticGames.Verification.Laws;

/// <summary>All laws, applied to an engine.</summary>
internal static class LawBook
{
    /// <summary>What follows from the theory.</summary>
    public static IEnumerable<Law> Theory(Engine engine) =>
    [
        .. new MatrixGameLaws(engine.MatrixGames).All,
        .. new OperatorLaws(engine.Operators).All,
        .. new DiscountedLaws(engine.Games).All,
        .. new OhnoZdrzalkaLaws(engine.Games).All,
        .. new GaussSeidelLaws(engine.Games, engine.Operators).All,
        .. new TotalLaws(engine.Games).All,
        .. new AverageLaws(engine.Games).All,
        .. new LinearLaws(engine.LinearSystems).All,
        .. new IsaacsLaws(engine.Isaacs).All,
        .. new ControlLaws(engine.Control).All,
        .. new MeanFieldOperatorLaws(engine.MeanField).All,
        .. new MeanFieldLaws(engine.MeanField).All,
    ];

    /// <summary>What ties a tuned engine to Reference.</summary>
    public static IEnumerable<Law> Equivalence(Engine engine) =>
    [
        .. new EquivalenceLaws(engine.Games).All,
        .. new LinearLaws(engine.LinearSystems).Equivalence,
        .. new IsaacsEquivalenceLaws(engine.Isaacs).All,
        .. new ControlLaws(engine.Control).Equivalence,
        .. new MeanFieldOperatorLaws(engine.MeanField).Equivalence,
        .. new MeanFieldLaws(engine.MeanField).Equivalence,
    ];
}
