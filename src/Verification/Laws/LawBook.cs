using StochasticGames.Control;
using StochasticGames.Finite;
using StochasticGames.Isaacs;
using StochasticGames.Linear;
using StochasticGames.MeanField;
using StochasticGames.Reference;
using StochasticGames.Verification.HardCases;
using StochasticGames.Verification.Reach;

namespace StochasticGames.Verification.Laws;

/// <summary>
/// Which laws apply to which kind of solver: the hard cases, the theory, and what ties it to Reference unless it is
/// Reference.
/// </summary>
internal static class LawBook
{
    private static Engine Plain => ReferenceEngine.Instance;

    public static IEnumerable<Law> Of(Engine engine) =>
        [
            .. Of(engine.MatrixGames),
            .. Of(engine.Operators),
            .. Of(engine.Games),
            .. new MultichainCases(engine.Games).All,
            .. new MultichainLaws(engine.Games).All,
            .. new HorizonCases(engine.Games).All,
            .. new HorizonLaws(engine.Games).All,
            .. engine == Plain ? [] : new HorizonLaws(engine.Games).Equivalence,
            .. Of(engine.Exact),
            .. new RationalValueLaws(engine.Games).All,
            .. new LongPlayCases(engine.Games, isLarge: engine != Plain).All,
            .. new MixedCases(engine).All,
            .. new MixedLaws(engine.Games).All,
            .. Of(engine.LinearSystems),
            .. Of(engine.Isaacs),
            .. OfGeneral(engine.Isaacs),
            .. Of(engine.Control),
            .. OfOpponentsAndHorizons(engine.Control),
            .. Of(engine.MeanField),
            .. new SteepGameLaws(engine.MeanField).All,
            .. engine == Plain ? [] : new SteepGameLaws(engine.MeanField).Dear,
            new ArrayLaws(engine.Control).SampledFormula,
        ];

    public static IEnumerable<Law> Of(IMatrixGameSolver solver) =>
        [.. new MatrixGameCases(solver).All, .. new MatrixGameLaws(solver).All, .. new MatrixReachLaws(solver).All];

    public static IEnumerable<Law> Of(Func<MarkovGame, IGameOperators> create) =>
        [
            .. new OperatorLaws(create).All,
            .. new GaussSeidelLaws(create).All,
            .. new FiniteOperatorReachLaws(create).All,
        ];

    /// <summary>The laws that U alone can break.</summary>
    public static IEnumerable<Law> OfBellman(Func<MarkovGame, IGameOperators> create) =>
        [.. new OperatorLaws(create).OnU, .. new FiniteOperatorReachLaws(create).All];

    public static IEnumerable<Law> Of(IGameSolver solver) =>
        [
            .. new DiscountedCases(solver).All,
            .. new UndiscountedCases(solver).All,
            .. new ScaleCases(solver).All,
            .. new DiscountedLaws(solver).All,
            .. new OhnoZdrzalkaLaws(solver).All,
            .. new TotalLaws(solver).All,
            .. new AverageLaws(solver).All,
            .. new ScaleLaws(solver).All,
            .. solver == Plain.Games ? [] : new EquivalenceLaws(solver).All,
            .. new FiniteReachLaws(solver).All,
        ];

    public static IEnumerable<Law> Of(IExactSolver solver) =>
        [.. new ExactCases(solver).All, .. new ExactLaws(solver).All];

    public static IEnumerable<Law> Of(ILinearSolver solver) =>
        [
            .. new LinearCases(solver).All,
            .. new LinearScaleCases(solver).All,
            .. new LinearLaws(solver).All,
            ToleranceLaws.Of(solver),
            .. solver == Plain.LinearSystems ? [] : new LinearLaws(solver).Equivalence,
            .. new LinearReach(solver).All,
            .. solver == Plain.LinearSystems ? [] : new LinearReach(solver).High,
        ];

    public static IEnumerable<Law> Of(IIsaacsSolver solver) =>
        [
            .. new IsaacsCases(solver).All,
            .. new IsaacsScaleCases(solver).All,
            .. new CentralSchemeCases(solver).All,
            GridCancellationCases.Of(solver),
            .. new IsaacsSchemeLaws(solver).All,
            .. new IsaacsLaws(solver).All,
            ToleranceLaws.Of(solver),
            .. solver == Plain.Isaacs ? [] : new IsaacsEquivalenceLaws(solver).All,
            .. new IsaacsReach(solver).All,
            .. solver == Plain.Isaacs ? [] : new IsaacsReach(solver).High,
        ];

    /// <summary>
    /// Other ends, cross derivatives, regimes and horizons, which a solver of the plain equation need not know.
    /// </summary>
    public static IEnumerable<Law> OfGeneral(IIsaacsSolver solver) =>
        [
            .. new DiffusionCases(solver).All,
            GridCancellationCases.OfHorizon(solver),
            .. new DiffusionLaws(solver).All,
            .. new DiffusionOrderLaws(solver).All,
            .. solver == Plain.Isaacs ? [] : new DiffusionEquivalenceLaws(solver).All,
            .. new DiffusionReach(solver).All,
            .. solver == Plain.Isaacs ? [] : new DiffusionReach(solver).High,
        ];

    public static IEnumerable<Law> Of(IControlSolver solver) =>
        [
            .. new ControlCases(solver).All,
            .. new ConstraintCases(solver).All,
            .. new TerrainCases(solver).All,
            .. new PenaltyCases(solver).All,
            .. new SlowRegionCases(solver).All,
            .. new CutShortCases(solver).All,
            .. new ControlLaws(solver).All,
            ToleranceLaws.Of(solver),
            .. solver == Plain.Control ? [] : new ControlEquivalenceLaws(solver).All,
            .. new ControlReach(solver).All,
            .. solver == Plain.Control ? [] : new ControlReach(solver).High,
        ];

    /// <summary>Only an engine is held to these: a solver of control problems need not take either.</summary>
    public static IEnumerable<Law> OfOpponentsAndHorizons(IControlSolver solver) =>
        [
            .. new OpponentCases(solver).All,
            .. new OpponentLaws(solver).All,
            .. solver == Plain.Control ? [] : new OpponentLaws(solver).Equivalence,
            .. new OpponentReach(solver).All,
            .. solver == Plain.Control ? [] : new OpponentReach(solver).High,
            .. new DatedControlCases(solver).All,
            .. new DatedControlLaws(solver).All,
            .. solver == Plain.Control ? [] : new DatedControlLaws(solver).Equivalence,
            .. new DatedControlReach(solver).All,
            .. solver == Plain.Control ? [] : new DatedControlReach(solver).High,
        ];

    public static IEnumerable<Law> Of(IMeanFieldSolver solver) =>
        [
            .. new MeanFieldCases(solver).All,
            .. new MeanFieldStallCases(solver).All,
            GridCancellationCases.Of(solver),
            .. new MeanFieldOperatorLaws(solver).All,
            .. new MeanFieldLaws(solver).All,
            ToleranceLaws.Of(solver),
            .. solver == Plain.MeanField
                ? []
                : new MeanFieldOperatorLaws(solver).Equivalence.Concat(new MeanFieldLaws(solver).Equivalence),
            .. new MeanFieldReach(solver).All,
            .. solver == Plain.MeanField ? [] : new MeanFieldReach(solver).High,
        ];
}
