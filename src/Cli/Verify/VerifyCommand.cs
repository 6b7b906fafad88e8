using System.CommandLine;
using System.Runtime.InteropServices;
using StochasticGames.Finite;
using StochasticGames.Formats;
using StochasticGames.Formats.Json;
using StochasticGames.Verification;
using StochasticGames.Verification.External;

namespace StochasticGames.Cli.Verify;

/// <summary><c>verify</c>: runs the gate on an engine, or on a program through a pipe.</summary>
internal static class VerifyCommand
{
    /// <summary>Each step of shrinking may start the solver again.</summary>
    private const int ExternalShrinkSteps = 300;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("verify", "Run the gate on a solver.");
        foreach (Option option in VerifyFlags.All)
        {
            command.Add(option);
        }

        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private static int Run(ParseResult parsed, Terminal terminal)
    {
        Engine engine = parsed.ChosenEngine();
        using ExternalSolver? solver = ChosenSolver(parsed);
        Gate whole = solver is null ? GateOf(engine, parsed) : Gate.ForTerms(parsed.ChosenTerms(), solver.Solve);
        Gate gate = ChosenLaws(whole, parsed);
        if (parsed.GetValue(VerifyFlags.List))
        {
            List(gate, parsed, terminal);
            return Tool.Success;
        }

        OutputFile? junit = ChosenReportFile(parsed);
        GateOptions options = parsed.ChosenOptions(gate);
        GateRun run = solver is null
            ? GateRun.Of(gate, options, terminal, threads: Environment.ProcessorCount, stopsAtFailure: false)
            : RunOn(solver, gate, options, terminal, stopsAtFailure: !parsed.GetValue(VerifyFlags.KeepGoing));

        var replay = new Replay(parsed, VerifyFlags.OfReplay);
        Print(new GateOutput(run, replay), parsed, terminal);
        junit?.Write(new JUnitReport(run, replay).Write);
        return run.Passed ? Tool.Success : Tool.Failure;
    }

    private static ExternalSolver? ChosenSolver(ParseResult parsed)
    {
        Patience patience = parsed.ChosenPatience();
        if (parsed.GetValue(VerifyFlags.Solver) is not { } commandLine)
        {
            return null;
        }

        if (string.IsNullOrWhiteSpace(commandLine))
        {
            throw new InvalidInputException("--solver is empty");
        }

        return new ExternalSolver(commandLine, patience);
    }

    /// <summary>There is one format, so the file may have any name.</summary>
    private static OutputFile? ChosenReportFile(ParseResult parsed)
    {
        if (parsed.GetValue(VerifyFlags.JUnit) is not { } path)
        {
            return null;
        }

        return new OutputFile(path, input: null, Path.GetExtension(path).ToLowerInvariant());
    }

    /// <summary>Given any terms, the engine meets the laws that an outside solver would.</summary>
    private static Gate GateOf(Engine engine, ParseResult parsed)
    {
        return parsed.HasTerms() ? Gate.ForTerms(parsed.ChosenTerms(), Solve) : Gate.For(engine);

        GameAnswer Solve(MarkovGame game, double tolerance) =>
            new(engine.Games.Solve(game, new GameOptions { Tolerance = tolerance }).Values);
    }

    private static Gate ChosenLaws(Gate whole, ParseResult parsed)
    {
        if (parsed.GetValue(VerifyFlags.Law) is not { } text)
        {
            return whole;
        }

        Gate gate = whole.Matching(text);
        if (gate.Statements.Count == 0)
        {
            throw new InvalidInputException($"no law's name contains {Wording.Quote(text)}; --list shows them");
        }

        return gate;
    }

    private static GateRun RunOn(
        ExternalSolver solver,
        Gate gate,
        GateOptions given,
        Terminal terminal,
        bool stopsAtFailure
    )
    {
        // The solver is in a process group of its own, which a signal to ours does not reach.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => solver.Abandon());
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => solver.Abandon());
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => solver.Abandon());

        // A process answers one case at a time, and its own patience limits each.
        GateOptions options = given with
        {
            ShrinkSteps = ExternalShrinkSteps,
            SkipUnsupported = true,
            CaseTimeout = Timeout.InfiniteTimeSpan,
        };
        var run = GateRun.Of(gate, options, terminal, threads: 1, stopsAtFailure);
        solver.Finish();
        if (solver.NeverStarted && run.Cases == 0)
        {
            throw new InvalidInputException($"--solver could not be started. {run.Failures[0].Finding}");
        }

        return run;
    }

    private static void List(Gate gate, ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(Flags.Json))
        {
            JsonOutput.Write(terminal.Output, json =>
            {
                json.WriteNumber("formatVersion", JsonOutput.FormatVersion);
                json.WriteObjects("laws", gate.Statements, law => json.WriteString("law", law));
            });
            return;
        }

        using StreamWriter text = terminal.Text();
        foreach (string law in gate.Statements)
        {
            text.WriteLine(law);
        }
    }

    private static void Print(GateOutput output, ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(Flags.Json))
        {
            output.WriteJson(terminal.Output);
            return;
        }

        using StreamWriter text = terminal.Text();
        output.WriteText(text);
    }
}
