using System.Text;
using System.Xml;
using System.Xml.Linq;
using StochasticGames.Verification;

namespace StochasticGames.Cli.Verify;

/// <summary>A run of a gate as JUnit's XML, which CI servers show: one test case for each law.</summary>
internal sealed class JUnitReport(GateRun run, Replay replay)
{
    private const string Suite = "stochgames verify";
    private const int TimeDecimals = 3;

    public void Write(Stream stream)
    {
        List<XElement> tests = [.. run.Laws.Select(TestCase)];
        if (!run.Passed && run.Failures.Count == 0)
        {
            tests.Add(
                TestCase("some case is checked", seconds: 0, Outcome("failure", "The solver declined every case."))
            );
        }

        var suite = new XElement(
            "testsuite",
            new XAttribute("name", Suite),
            new XAttribute("tests", tests.Count),
            new XAttribute("failures", tests.Elements("failure").Count()),
            new XAttribute("errors", 0),
            new XAttribute("skipped", tests.Elements("skipped").Count()),
            new XAttribute("time", Math.Round(run.Laws.Sum(law => law.Seconds), TimeDecimals)),
            tests
        );
        var settings = new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false) };
        using var xml = XmlWriter.Create(stream, settings);
        new XElement("testsuites", suite).Save(xml);
    }

    private static XElement TestCase(string name, double seconds, XElement outcome) =>
        new(
            "testcase",
            new XAttribute("classname", Suite),
            new XAttribute("name", name),
            new XAttribute("time", Math.Round(seconds, TimeDecimals)),
            outcome
        );

    private static XElement Outcome(string kind, string message, string details = "") =>
        new(kind, new XAttribute("message", Legal(message)), Legal(details));

    /// <summary>A solver's words may hold characters that XML cannot, such as half of a surrogate pair.</summary>
    private static string Legal(string text)
    {
        IEnumerable<Rune> runes = text.EnumerateRunes()
            .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune : Rune.ReplacementChar);
        return string.Concat(runes);
    }

    private XElement TestCase(LawRun law) => TestCase(law.Law, law.Seconds, Outcome(law.Report));

    private XElement Outcome(LawReport? report)
    {
        if (report is null)
        {
            return Outcome("skipped", "The run had stopped at a failure.");
        }

        if (report.Failure is { } failure)
        {
            return Outcome("failure", failure.Finding, failure.Describe(replay.Of(failure)));
        }

        if (report.Passed == 0)
        {
            return Outcome("skipped", $"Unsupported: {report.Declined[0]}");
        }

        return new XElement("system-out", $"{report.Passed} passed, {report.Declined.Count} unsupported");
    }
}
