using StochasticGames.Verification;

namespace StochasticGames.Properties.Faults;

/// <summary>
/// A solver with one realistic mistake, and part of the statement of a law that is expected to catch it.
/// </summary>
internal sealed record Fault(string Name, Gate Gate, string Law)
{
    public static IReadOnlyList<Fault> Catalogue { get; } =
    [
        Matrix("pure strategies only", FaultySimplex.Bug.PureOnly),
        Matrix("min and max swapped", FaultySimplex.Bug.Swapped),
        Matrix("an absolute pivot tolerance", FaultySimplex.Bug.AbsoluteTolerance),
        Matrix("a ratio test that passes over degenerate rows", FaultySimplex.Bug.SkipsDegenerateRows),
        Bellman("a dropped SIMD tail", FaultyBellman.Bug.DroppedTail),
        Bellman("single-precision accumulation", FaultyBellman.Bug.SinglePrecision),
        Bellman("a stale warm start", FaultyBellman.Bug.StaleWarmStart),
        Bellman("a repeated successor overwrites the first", FaultyBellman.Bug.OverwritesRepeats),
        Bellman("lost mass is normalized away", FaultyBellman.Bug.Normalizes),
        Bellman("the best payoff starts at 0", FaultyBellman.Bug.StartsAtZero),
        Bellman("large games are updated in place", FaultyBellman.Bug.InPlaceWhenLarge, "on large games"),
        Values("stopping on the span, with the vector uncorrected", FaultyIteration.Bug.Span, "span"),
        Values("a silent iteration cap", FaultyIteration.Bug.Cap, "iteration cap"),
        Values("an absolute tolerance", FaultyIteration.Bug.AbsoluteTolerance, "relative tolerance"),
        Values("a small step is taken for a small error", FaultyIteration.Bug.StepIsError, "span"),
        Values(
            "states that cannot be left are not in the residual",
            FaultyIteration.Bug.SkipsAbsorbing,
            "span of zero"
        ),
        Values("Newton's method, unguarded", FaultyIteration.Bug.Newton, "van der Wal"),
        Game(
            "an update that depends on the thread split",
            FaultyGameSolver.Bug.ThreadSplit,
            "the result has the same bits"
        ),
        Game("bounds that leave out rounding", FaultyGameSolver.Bug.NoRounding, "until rounding stops it"),
        Game("a cap is reported as convergence", FaultyGameSolver.Bug.CapConverges, "cap is reported"),
        Game("small steps end a total reward", FaultyGameSolver.Bug.SmallSteps, "Haddad"),
        Game("the right value with a strategy that loops", FaultyGameSolver.Bug.GreedyStrategy, "really goes"),
        Game("the ergodic Gauss–Seidel as printed", FaultyGameSolver.Bug.PrintedErgodic, "under (1.3) every method"),
        Game("relative value iteration on a periodic chain", FaultyGameSolver.Bug.Undamped, "periodic chain"),
        Game("one gain for a chain that has two", FaultyGameSolver.Bug.OneGain, "depends on the start"),
        new(
            "a smoother that assumes symmetry",
            Gate.For(new FaultyLinear(FaultyLinear.Bug.Symmetric)),
            "far from symmetric"
        ),
        new(
            "a matrix kept in single precision",
            Gate.For(new FaultyLinear(FaultyLinear.Bug.SinglePrecision)),
            "random M-matrix"
        ),
        new(
            "a stalled residual is taken for convergence",
            Gate.For(new FaultyLinear(FaultyLinear.Bug.StallConverges)),
            "singular"
        ),
        new(
            "the wrong upwind side in an Isaacs equation",
            Gate.For(new FaultyIsaacs(FaultyIsaacs.Bug.Downwind)),
            "scheme is monotone"
        ),
        new(
            "central differences whatever the scheme",
            Gate.For(new FaultyIsaacs(FaultyIsaacs.Bug.Central)),
            "scheme is monotone"
        ),
        new("normalizing a zero gradient", Gate.For(new FaultyIsaacs(FaultyIsaacs.Bug.ZeroGradient)), "zero gradient"),
        new(
            "the obstacle is applied once, at the end",
            Gate.For(new FaultyIsaacs(FaultyIsaacs.Bug.LateObstacle)),
            "complementarity"
        ),
        new(
            "the discount is 1 − λΔt",
            Gate.For(new FaultyControl(FaultyControl.Bug.EulerDiscount)),
            "value of its MDP"
        ),
        new(
            "the last control is never tried",
            Gate.For(new FaultyControl(FaultyControl.Bug.LastControl)),
            "operator equals Reference's"
        ),
        new(
            "a periodic axis is not wrapped",
            Gate.For(new FaultyControl(FaultyControl.Bug.NotPeriodic)),
            "periodic axis"
        ),
        new("a saturated Kruzhkov variable", Gate.For(new FaultyControl(FaultyControl.Bug.Saturated)), "saturate"),
        new(
            "the residual is reported as the error",
            Gate.For(new FaultyControl(FaultyControl.Bug.ResidualIsError)),
            "value of its MDP"
        ),
        new("an untransposed adjoint", Gate.For(new FaultyMeanField(FaultyMeanField.Bug.Untransposed)), "adjoint"),
        new(
            "the wrong upwind side in a mean field game",
            Gate.For(new FaultyMeanField(FaultyMeanField.Bug.Downwind)),
            "Legendre"
        ),
        new(
            "correlation in place of convolution",
            Gate.For(new FaultyMeanField(FaultyMeanField.Bug.Correlation)),
            "residuals equal Reference's"
        ),
        new(
            "a Jacobian without the coupling",
            Gate.For(new FaultyMeanField(FaultyMeanField.Bug.UncoupledJacobian)),
            "finite differences"
        ),
        new(
            "a diverged iteration is called converged",
            Gate.For(new FaultyMeanField(FaultyMeanField.Bug.SilentDivergence)),
            "strong coupling"
        ),
        new(
            "a matrix kept in single precision from 32,768 rows on",
            Gate.For(new FaultyLinear(FaultyLinear.Bug.SinglePrecisionWhenLarge)),
            "to 65,543 rows"
        ),
        new(
            "MIN's controls go four at a time, with no tail",
            Gate.For(new FaultyIsaacs(FaultyIsaacs.Bug.NoTailForMin)),
            "to 263 controls of MIN"
        ),
        new(
            "the drift along a fifth axis is ignored",
            Gate.For(new FaultyIsaacs(FaultyIsaacs.Bug.NoFifthDrift)),
            "to 5 axes"
        ),
        new(
            "a control's number is kept in a byte",
            Gate.For(new FaultyControl(FaultyControl.Bug.ControlInAByte)),
            "to 65,543 controls"
        ),
        new(
            "policy iteration is silently capped at 50 rounds",
            Gate.For(new FaultyControl(FaultyControl.Bug.CappedRounds)),
            "1,031 rounds"
        ),
        new(
            "a time step's number is kept in a byte",
            Gate.For(new FaultyMeanField(FaultyMeanField.Bug.TimeStepInAByte)),
            "to 263 time steps"
        ),
    ];

    /// <summary>
    /// The solvers that are written out in full. The others are an engine, which passes the gate, with a fault laid
    /// over it.
    /// </summary>
    public static IReadOnlyDictionary<string, Gate> Controls { get; } =
        new Dictionary<string, Gate>
        {
            ["Bellman operator"] = Gate.ForBellman(game => new FaultyBellman(game, default).Apply),
            ["value iteration"] = Gate.ForAnswers(new FaultyIteration(default).Solve),
        };

    private static Fault Matrix(string name, FaultySimplex.Bug bug) =>
        new(name, Gate.For(new FaultySimplex(bug)), "both strategies guarantee");

    private static Fault Bellman(string name, FaultyBellman.Bug bug, string law = "the saddle strategies") =>
        new(name, Gate.ForBellman(game => new FaultyBellman(game, bug).Apply), law);

    private static Fault Values(string name, FaultyIteration.Bug bug, string law) =>
        new(name, Gate.ForAnswers(new FaultyIteration(bug).Solve), law);

    private static Fault Game(string name, FaultyGameSolver.Bug bug, string law) =>
        new(name, Gate.For(new FaultyGameSolver(bug)), law);
}
