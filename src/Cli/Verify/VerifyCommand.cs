using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using StochasticGames.Finite;
using StochasticGames.Formats;
using StochasticGames.Verification;
using StochasticGames.Verification.External;

namespace StochasticGames.Cli.Verify;

/// <summary><c>verify</c>: runs the gate on an engine, or on a program through a pipe.</summary>
internal static class VerifyCommand
{
    /// <summary>Each step of shrinking may start the solver again.</summary>
    private const int ExternalShrinkSteps = 300;

    private const double DefaultSeconds = 20;
    private const double MostSeconds = 1e6;

    private static readonly Option<string> Solver = Flags.Valued(
        "--solver",
        "COMMAND",
        "A program that answers a line of JSON with a line of JSON. Default: gate the engine itself."
    );
    private static readonly Option<string> Family = Flags.Valued(
        "--family",
        "mdp|turn-based|simultaneous",
        "Only discounted games of this kind. Default: all."
    );
    private static readonly Option<string> Cases = Flags.Valued(
        "--cases",
        "N",
        "About how many cases to try. The hard cases always run."
    );
    private static readonly Option<string> Seed = Flags.Valued(
        "--seed",
        "S",
        "A whole number, or random for a fresh one. Default: 1."
    );
    private static readonly Option<string> Save = Flags.Valued(
        "--save",
        "DIR",
        "Where to save a failing input. Default: a new temporary directory."
    );
    private static readonly Option<string> Timeout = Flags.Valued(
        "--timeout",
        "SECONDS",
        "How long the solver may take for one case. Default: 20."
    );

    public static Command Create(Terminal terminal)
    {
        var command = new Command("verify", "Run the gate on a solver.")
        {
            Solver,
            Family,
            Cases,
            Seed,
            Save,
            Timeout,
            Flags.Engine,
            Flags.Json,
        };
        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private static int Run(ParseResult parsed, Terminal terminal)
    {
        Engine engine = parsed.ChosenEngine();
        GameFamily? family = parsed.Keyword<GameFamily>(Family);
        int? cases = parsed.Count(Cases, least: 1);
        TimeSpan timeout = ChosenTimeout(parsed);

        GateRun run;
        if (parsed.GetValue(Solver) is { } commandLine)
        {
            using ExternalSolver solver = Prepared(commandLine, timeout);
            var gate = Gate.ForAnswers(solver.Solve, family);
            run = RunOn(solver, gate, Options(parsed, gate, cases), terminal);
        }
        else
        {
            Gate gate = GateOf(engine, family);
            run = GateRun.SideBySide(gate, Options(parsed, gate, cases), terminal);
        }

        if (parsed.GetValue(Flags.Json))
        {
            run.WriteJson(terminal.Output);
        }
        else
        {
            using StreamWriter text = terminal.Text();
            run.WriteText(text);
        }

        return run.Passed ? Tool.Success : Tool.Failure;
    }

    private static ExternalSolver Prepared(string commandLine, TimeSpan timeout)
    {
        if (string.IsNullOrWhiteSpace(commandLine))
        {
            throw new InvalidInputException("--solver is empty");
        }

        return new ExternalSolver(commandLine, timeout);
    }

    private static GateRun RunOn(ExternalSolver solver, Gate gate, GateOptions options, Terminal terminal)
    {
        // The solver is in a process group of its own, which a signal to ours does not reach.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => solver.Abandon());
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => solver.Abandon());
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => solver.Abandon());

        var run = GateRun.UntilFailure(gate, options with { ShrinkSteps = ExternalShrinkSteps }, terminal);
        solver.Finish();
        if (solver.NeverStarted && run.Cases == 0)
        {
            throw new InvalidInputException($"--solver could not be started. {run.Failures[0].Finding}");
        }

        return run;
    }

    /// <summary>With a family, the engine meets the laws that an outside solver of that family would.</summary>
    private static Gate GateOf(Engine engine, GameFamily? family)
    {
        return family is null ? Gate.For(engine) : Gate.ForAnswers(Solve, family);

        GameAnswer Solve(MarkovGame game, double tolerance) =>
            new(engine.Games.Solve(game, new GameOptions { Tolerance = tolerance }).Values);
    }

    private static GateOptions Options(ParseResult parsed, Gate gate, int? cases) =>
        new()
        {
            Seed = ChosenSeed(parsed),
            Effort = cases is null ? 1 : gate.EffortFor(cases.Value),
            SaveDirectory = ChosenDirectory(parsed),
        };

    private static string ChosenDirectory(ParseResult parsed) =>
        parsed.GetValue(Save) is { } directory
            ? OutputFile.MakeDirectory(directory)
            : Path.Combine(Path.GetTempPath(), "stochgames-" + Path.GetRandomFileName());

    private static TimeSpan ChosenTimeout(ParseResult parsed)
    {
        double seconds = parsed.Number(Timeout) ?? DefaultSeconds;
        if (seconds is <= 0 or >= MostSeconds)
        {
            throw new InvalidInputException("--timeout must be above 0 and below a million");
        }

        return TimeSpan.FromSeconds(seconds);
    }

    private static ulong ChosenSeed(ParseResult parsed)
    {
        if (parsed.GetValue(Seed) is not { } text)
        {
            return new GateOptions().Seed;
        }

        if (text == "random")
        {
            return (ulong)Random.Shared.Next();
        }

        if (!ulong.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out ulong seed))
        {
            throw Flags.Refusal(Seed, "a whole number that is not negative, or random", text);
        }

        return seed;
    }
}
