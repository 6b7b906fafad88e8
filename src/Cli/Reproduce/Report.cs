using StochasticGames.Formats;
using StochasticGames.Formats.Plots;
using StochasticGames.Optimized;
using StochasticGames.Papers;

namespace StochasticGames.Cli.Reproduce;

/// <summary>
/// A directory with the ledger in every format, and each figure as SVG. Its files are named before the run, so that a
/// long one is not wasted.
/// </summary>
internal sealed class Report
{
    private readonly string directory;
    private readonly OutputFile text;
    private readonly OutputFile json;
    private readonly OutputFile html;
    private readonly OutputFile markdown;
    private readonly OutputFile csv;
    private readonly OutputFile latex;
    private readonly List<Picture> pictures = [];

    public Report(string directory)
    {
        this.directory = OutputFile.MakeDirectory(directory);
        text = File("cells.txt");
        json = File("cells.json");
        html = File("index.html");
        markdown = File("ledger.md");
        csv = File("ledger.csv");
        latex = File("ledger.tex");
    }

    public void Draw(Paper paper, Drawing drawing)
    {
        using var svg = new MemoryStream();
        Svg.Write(drawing.Figure, svg);
        var picture = new Picture(paper.Name, drawing.Name, svg.ToArray());
        pictures.Add(picture);
        File(picture.File).Write(stream => stream.Write(picture.Svg));
    }

    public void Write(List<Cell> cells, List<string> leftOut, Engine engine, bool full)
    {
        string flags = full ? " --full" : "";
        if (engine != OptimizedEngine.Instance)
        {
            flags += $" --engine {engine.Name}";
        }

        List<Picture> byName = [.. pictures.OrderBy(picture => picture.Name, StringComparer.Ordinal)];
        var ledger = new Ledger(cells, byName, leftOut, flags, Provenance.Of(engine));
        json.Write(stream => CellOutput.WriteJson(cells, leftOut, stream));
        text.WriteText(writer => CellOutput.WriteText(cells, leftOut, writer));
        html.WriteText(writer => HtmlLedger.Write(ledger, writer));
        markdown.WriteText(writer => MarkdownLedger.Write(ledger, writer));
        csv.WriteText(writer => CellOutput.WriteCsv(cells, writer));
        latex.WriteText(writer => LatexLedger.Write(ledger, writer));
    }

    private OutputFile File(string name) => new(Path.Combine(directory, name), null, Path.GetExtension(name));
}
