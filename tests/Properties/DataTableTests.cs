using System.Collections.Immutable;
using System.Text;
using StochasticGames.Control;
using StochasticGames.Formats;
using StochasticGames.Formats.Continuous;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.MeanField;
using StochasticGames.Optimized;
using StochasticGames.Tests;

namespace StochasticGames.Properties;

/// <summary>Arrays under [data], and <see cref="GridArray"/>.</summary>
public sealed class DataTableTests : IDisposable
{
    /// <summary>1 + x + 2y + xy on [0, 1] × [0, 2].</summary>
    private const string Bilinear = "1,3,5\n2,5,8\n";

    private const string Walker = """
        kind = "minimum-time"
        nodes = 11
        target = "x <= 0"
        control.h = { from = "-pi", to = "pi", points = 8, periodic = true }
        state.x = { from = 0, to = 1, rate = "v * cos(h)" }
        state.y = { from = 0, to = 2, rate = "v * sin(h)" }
        """;

    private const string Regulator = """
        kind = "control"
        nodes = 9
        cost = "f + a^2"
        discount_rate = 1
        boundary = "f / 2"
        control.a = { values = [-1, 0, 1] }
        state.x = { from = 0, to = 1, rate = "a * v" }
        state.y = { from = 0, to = 2, rate = "a" }
        """;

    private const string Diffusion = """
        kind = "isaacs"
        nodes = 9
        reward = "v"
        boundary = "f"
        max_stop = "f - 0.01"
        state.x = { from = 0, to = 1, diffusion = "f" }
        state.y = { from = 0, to = 2, diffusion = 1, drift = "v" }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Walker)]
    [InlineData(Walker + "\nobstacle = 'abs(f - 3.3) < 1e-6 and y > 0.9'")]
    [InlineData(Regulator)]
    [InlineData(Diffusion)]
    public void AnArrayOfAFormulaGivesItsSolution(string problem)
    {
        scratch.Write("f.csv", Bilinear);
        problem += "\ndefine.v = 'f / 4'\n";
        Solution expected = Solve(Read(problem + "define.f = '1 + x + 2 * y + x * y'", nodes: 14));
        Solution actual = Solve(Read(problem + "data.f = 'f.csv'", nodes: 14));
        AssertNear(expected, actual);
    }

    /// <summary>The tent is 0 at x = 0 and 1 at x = 1/2, so as a kernel it is 2|x|.</summary>
    [Fact]
    public void APeriodicArrayLeavesOutTheLastPointAndServesAsAKernel()
    {
        const string Game = """
            kind = "mean-field"
            nodes = 15
            viscosity = 0.3
            coupling = "m + km + tent"
            kernel = "tent"
            hamiltonian.weight = "1 + tent"
            horizon = 1
            steps = 3
            initial_density = "1 + tent"
            terminal_cost = "tent"
            state.x = { from = 0, to = 1 }

            """;
        scratch.Write("tent.csv", "height\n0\n0.5\n1\n0.5\n");
        AssertNear(
            Solve(Read(Game + "define.tent = '1 - abs(2 * abs(x) - 1)'")),
            Solve(Read(Game + "data.tent = 'tent.csv'"))
        );
    }

    [Fact]
    public void TheLensHasItsClosedFormWithinTheGridError()
    {
        // Between its entries the map is up to 0.005 too fast, of a speed above 1.
        const double MapError = 0.005 * 0.386;
        var (problem, problemOn) = ProblemFile.ReadForAnyGrid(Repository.Example("lens.toml"));
        var solution = (ControlSolution)Solve(problem);
        GridError error = GridStudy.Of(OptimizedEngine.Instance, problem, solution, null, problemOn).ValueAt(0.6, 0.6);

        Assert.InRange(error.Estimate!.Value, 0, 0.01);
        Assert.Equal(Math.Asin(1.2 / 1.72) / 2, solution.ValueAt(0.6, 0.6), error.Estimate.Value + MapError);
    }

    [Fact]
    public void TheFileIsReadOnce()
    {
        scratch.Write("v.csv", Bilinear);
        var (problem, problemOn) = ProblemFile.ReadForAnyGrid(scratch.Write("p.toml", Walker + "\ndata.v = 'v.csv'"));
        File.Delete(scratch["v.csv"]);
        Assert.True(Solve(problemOn(problem.Grid.Coarser()!)).Converged);
    }

    [Fact]
    public void OutsideTheBoxTheNearestPointCounts()
    {
        var box = new Grid(new Axis("x", 0, 1, 3), new Axis("angle", 0, 4, 3, Periodic: true));
        var array = new GridArray(box, [2, 2], [1, 3, 5, 7]);
        Assert.Equal(2, array.At(-9, 3));
        Assert.Equal(7, array.At(9, -2));
        Assert.Equal(double.NaN, array.At(double.NaN, 0));
        Assert.Throws<InvalidInputException>(() => new GridArray(box, [2, 2], [1, 2, 3]));
    }

    [Fact]
    public void BoundsEncloseTheArrayAndCloseIn()
    {
        var random = new Random(1);
        var box = new Grid(new Axis("x", -1, 1, 3), new Axis("y", 0, 1, 3, Periodic: true), new Axis("z", 0, 3, 3));
        var array = new GridArray(box, [4, 5, 2], [.. Enumerable.Range(0, 40).Select(_ => random.Next(3) / 3.0)]);
        for (int trial = 0; trial < 5000; trial++)
        {
            double width = Math.Pow(10, -17 * Math.Pow(random.NextDouble(), 3));
            double[] point = [.. box.Axes.Select(_ => random.Next(-60, 120) / 60.0)];
            double[] low = [.. point.Select(x => x - (width * random.Next(3)))];
            double[] high = [.. point.Select(x => x + (width * random.Next(3)))];
            (double least, double most) = array.Over(low, high);
            Assert.InRange(array.At(point), least, most);
            Assert.InRange(most - least, 0, (30 * width) + 1e-8);
        }
    }

    [Theory]
    [InlineData("<f8", false)]
    [InlineData("<f8", true)]
    [InlineData("|u1", true)]
    public void NumPyArraysAreReadInEitherOrder(string type, bool isFortran)
    {
        byte[] entries = isFortran ? [0, 3, 1, 4, 2, 5] : [0, 1, 2, 3, 4, 5];
        IEnumerable<byte> bytes = type == "|u1" ? entries : entries.SelectMany(x => BitConverter.GetBytes((double)x));
        string header = $"{{'descr': '{type}', 'fortran_order': {isFortran}, 'shape': (2, 3), }}\n";
        byte[] start = [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0];
        File.WriteAllBytes(scratch["a.npy"], [.. start, .. Encoding.ASCII.GetBytes(header), .. bytes]);

        GridArray array = ProblemFile.ReadArray(
            scratch["a.npy"],
            new Grid(new Axis("x", 0, 1, 9), new Axis("y", 0, 2, 9))
        );
        Assert.Equal(2, array.At(0, 2));
        Assert.Equal(3, array.At(1, 0));
    }

    [Fact]
    public void ANumPyFileOfAnyOtherLengthIsRefused()
    {
        using var stream = new MemoryStream();
        NpyFile.Write(stream, [2, 2], [ImmutableArray.Create(1.0, 2, 3, 4)]);
        byte[] whole = stream.ToArray();
        for (int length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(scratch["v.npy"], length < whole.Length ? whole[..length] : [.. whole, 0]);
            AssertRefused(Walker + "\ndata.v = 'v.npy'", "'v': ");
        }
    }

    [Theory]
    [InlineData("1,2,3\n4,nan,6", "'v' is NaN at x = 1, y = 1, which is its entry [1, 1]")]
    [InlineData("1,,3\n4,5,6", "'v' is NaN at x = 0, y = 1")]
    [InlineData("nan,,\n1,2,3\n4,5,6", "line 2: this row has 3 numbers, but the first has 1")]
    [InlineData("1,2\n-inf,4", "'v' is -Infinity at x = 1, y = 0")]
    [InlineData("1,2,3", "'v' has the shape (3), but it needs one index for each axis: x, y")]
    [InlineData("1,2\n3,4\n,\n5,6", "line 3: this row of the array has no numbers")]
    [InlineData("\"\"\n1\n2", "line 1: a number is missing")]
    [InlineData("1,2,\n3,4,", "line 1: a number is missing")]
    [InlineData("#DIV/0!\n1\n2", "'#DIV/0!' is not a number")]
    [InlineData("x,y,v\n0,0,1\n0,2,1\n1,0,1\n1,2,1", "line 1, column 1: 'x' is not a number")]
    [InlineData(",0,1\n0,1,2\n1,3,4", "looks like the columns' numbers")]
    [InlineData("0,1\n1.0,2.0\n3.0,4.0", "looks like the columns' numbers")]
    [InlineData("", "it holds no numbers")]
    public void ABadTableIsRefused(string table, string words)
    {
        scratch.Write("v.csv", table);
        AssertRefused(Walker + "\ndata.v = 'v.csv'", words);
    }

    [Theory]
    [InlineData("data.f = 'none.csv'", "none.csv: there is no such file")]
    [InlineData("data.f = 'x + 1'", "'f' stands under [data], so it must be the name of a .npy or .csv file")]
    [InlineData("data.x = 'f.csv'", "the name 'x' is already in use")]
    [InlineData("data.h = 'f.csv'", "the name 'h' is already in use")]
    [InlineData("data.obstacle = 'obstacle.csv'", "'obstacle' stands under [data], where no formula uses it")]
    [InlineData("data.f = 'f.csv'\ntime_step = 'f'", "'f' cannot be used here")]
    [InlineData("data.wall = 'f.csv'\nobstacle = 'wal > 2'", "'wall'")]
    public void ABadEntryIsRefused(string keys, string words)
    {
        scratch.Write("f.csv", Bilinear);
        scratch.Write("obstacle.csv", Bilinear);
        AssertRefused($"{Walker}\ndefine.v = 1\n{keys}", words);
    }

    [Theory]
    [InlineData("define.data = 1\nstate.x = { from = 0, to = 1, diffusion = 1 }")]
    [InlineData("state.data = { from = 0, to = 1, diffusion = 'data + 1' }")]
    public void DataRemainsAFreeName(string keys) =>
        Assert.True(Solve(Read("kind = 'isaacs'\nnodes = 5\nboundary = 1\n" + keys)).Converged);

    private static Solution Solve(GridProblem problem) =>
        problem switch
        {
            IsaacsProblem equation => OptimizedEngine.Instance.Isaacs.Solve(equation),
            MeanFieldProblem game => OptimizedEngine.Instance.MeanField.Solve(game),
            _ => OptimizedEngine.Instance.Control.Solve((ControlProblem)problem),
        };

    private static void AssertNear(Solution expected, Solution actual)
    {
        Assert.True(expected.Converged && actual.Converged);
        Assert.Equal(expected.Values, actual.Values, (a, b) => a == b || Math.Abs(a - b) < 1e-7);
    }

    private void AssertRefused(string problem, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<InvalidInputException>(() => Read(problem)).Message,
            StringComparison.Ordinal
        );

    private GridProblem Read(string problem, int? nodes = null) =>
        ProblemFile.Read(scratch.Write("p.toml", problem), nodes);
}
