using StochasticGames.Formats;
using StochasticGames.Formats.Plots;
using StochasticGames.Papers;

namespace StochasticGames.Cli.Reproduce;

/// <summary>A directory with the cells as text and JSON, and each figure as SVG.</summary>
internal sealed class Report
{
    private readonly string directory;
    private readonly OutputFile text, json;

    public Report(string directory)
    {
        this.directory = OutputFile.MakeDirectory(directory);
        (text, json) = (File("cells.txt"), File("cells.json"));
    }

    public void Draw(Paper paper, Drawing drawing) => File($"{paper.Name}-{drawing.Name}.svg").Write(stream => Svg.Write(drawing.Figure, stream));

    public void Write(List<Cell> cells, List<string> leftOut)
    {
        text.WriteText(writer => CellOutput.WriteText(cells, leftOut, writer));
        json.Write(stream => CellOutput.WriteJson(cells, leftOut, stream));
    }

    private OutputFile File(string name) => new(Path.Combine(directory, name), null, Path.GetExtension(name));
}
