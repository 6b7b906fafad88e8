using System.Runtime.CompilerServices;
using StochasticGames.Control;
using StochasticGames.Grids;
using StochasticGames.Isaacs;
using StochasticGames.Optimized.Grids;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// The values on one grid, with all that depends on the state alone tabulated once. A <i>line</i> is a run of nodes
/// along the last axis, which are contiguous in memory.
/// </summary>
internal sealed class Approximation
{
    /// <summary>In the units of <see cref="Workers"/>: a call of the user's functions at a node.</summary>
    private const long WorkToTabulate = 32;

    /// <summary>In the same units: one pair of controls at a node.</summary>
    private const long WorkPerPair = 16;

    private readonly NodeGame?[] games;
    private bool isTabulated;

    /// <summary>Only makes room: <see cref="Prepare"/> calls the problem's functions on the grid.</summary>
    public Approximation(IsaacsProblem problem, Workers workers, ImplicitStep? timeStep = null)
        : this(problem, workers, timeStep, new double[problem.Grid.Count]) { }

    /// <summary>The same, around values that are there already.</summary>
    public Approximation(IsaacsProblem problem, Workers workers, ImplicitStep? timeStep, double[] values)
    {
        Problem = problem;
        Grid = problem.Grid;
        Workers = workers;
        TimeStep = timeStep;
        games = new NodeGame?[workers.Count];
        Lines = new InnerLines([.. Grid.Axes.Select(AxisShape.Of)]);
        V = values;
        Residual = new double[Grid.Count];
        MaxStop = new NodeTable(Grid.Count, double.NegativeInfinity);
        MinStop = new NodeTable(Grid.Count, double.PositiveInfinity);
        Scale = ScaleOfProblem();
    }

    /// <summary>
    /// The work on the inner nodes from <paramref name="first"/> up to <paramref name="end"/> of one line.
    /// </summary>
    public delegate void LineBody(NodeGame game, int first, int end);

    public IsaacsProblem Problem { get; private set; }

    /// <summary>Null for a stationary equation.</summary>
    public ImplicitStep? TimeStep { get; }

    public Grid Grid { get; }

    public Workers Workers { get; private set; }

    public InnerLines Lines { get; }

    /// <summary>
    /// What the equation is multiplied by: h², over the largest diffusion at the centre if that is above 1.
    /// </summary>
    public double Scale { get; private set; }

    public double[] V { get; }

    /// <summary>F(v) − v from the last pass that computed it.</summary>
    public double[] Residual { get; }

    /// <summary>Null if the coefficients depend on controls.</summary>
    public CoefficientTables? Tables { get; private set; }

    public NodeTable MaxStop { get; private set; }

    public NodeTable MinStop { get; private set; }

    public bool CanStop => Problem.CanStop;

    private int LastAxis => Grid.Dimension - 1;

    /// <summary>Sets the boundary values, and tabulates.</summary>
    public void Prepare()
    {
        SetBoundary();
        Tabulate();
    }

    /// <summary>Takes the functions of another time, and prepares for them.</summary>
    public void MoveTo(IsaacsProblem problem)
    {
        Problem = problem;
        Scale = ScaleOfProblem();
        Tables = null;
        isTabulated = false;
        Array.Clear(games);
        Prepare();
    }

    /// <summary>Fills the tables, unless they are full. A cancelled call leaves them unused.</summary>
    public void Tabulate()
    {
        if (isTabulated)
        {
            return;
        }

        // A table takes no memory while all its entries equal that of the first inner node.
        double[] x = Grid.Point(Lines.Origins[0] + Lines.First);
        double[] atFirst = UnderFirstControls(x);
        new CrossStencil(Problem).Split(atFirst);
        Coefficients first = Problem.View(atFirst);
        CoefficientTables? tables = Problem.HasFixedCoefficients ? new CoefficientTables(Grid.Count, first) : null;
        (double max, double min) = Problem.Obstacles(x);
        MaxStop = new NodeTable(Grid.Count, max);
        MinStop = new NodeTable(Grid.Count, min);
        Workers.For(Lines.Count, WorkToTabulate * Grid.Count, (_, start, end) => Tabulate(tables, start, end));
        Tables = tables;
        isTabulated = true;
        if (Problem.HasConstrainedEnd)
        {
            // An end at which no control is allowed is refused here, before any coarser grid is tried.
            EachConfinedNode((game, _) => game.Best(game.Scratch));
        }
    }

    /// <summary>The solve is over. What is computed on first use must not heed its token.</summary>
    public void IgnoreCancellation()
    {
        Workers = Workers.Uncancellable;
        Array.Clear(games);
    }

    /// <summary>
    /// The best choice at one inner node, as <see cref="Policy.ImproveBoth()"/> makes it. It needs no table.
    /// </summary>
    public NodeChoice ChoiceAt(int node)
    {
        var game = new NodeGame(this);
        game.EnterLine(node - (node % Lines.Length));
        game.Enter(node);
        double goingOn = Scale * game.Best(game.Scratch);
        (double max, double min) = Problem.Obstacles(Grid.Point(node));
        if (max - V[node] > goingOn)
        {
            return new NodeChoice(game.Scratch, NodeChoice.MaxStops);
        }

        return new NodeChoice(game.Scratch, min - V[node] < goingOn ? NodeChoice.MinStops : NodeChoice.PlayGoesOn);
    }

    /// <exception cref="InvalidInputException">
    /// Central differences are not monotone under the best controls.
    /// </exception>
    public void RequireMonotone()
    {
        if (Problem.Scheme == Scheme.Central && FirstNotMonotone() is { } node)
        {
            throw CentralRefusal.At(Problem, Grid.Point(node), ChoiceAt(node).Controls);
        }
    }

    /// <summary>Runs the body on every inner node at a constrained end, with a game that has entered it.</summary>
    public void EachConfinedNode(Action<NodeGame, int> body) =>
        EachLine(
            (game, first, end) =>
            {
                int step = game.IsLineConfined ? 1 : Math.Max(1, end - 1 - first);
                for (int node = first; node < end; node += step)
                {
                    game.Enter(node);
                    if (game.IsConfined)
                    {
                        body(game, node);
                    }
                }
            }
        );

    /// <summary>
    /// The first node where play goes on under controls that central differences cannot take, or null.
    /// </summary>
    public int? FirstNotMonotone()
    {
        int?[] firstOfLine = new int?[Grid.Count / Lines.Length];
        EachLine((game, first, end) => firstOfLine[first / Lines.Length] = FirstNotMonotone(game, first, end));
        return firstOfLine.Min();
    }

    /// <summary>
    /// Runs the body on every inner line, in parallel, with a game that knows the line's coordinates.
    /// </summary>
    public void EachLine(LineBody body)
    {
        long work = WorkPerPair * Grid.Count * Problem.MaxControls.Count * Problem.MinControls.Count;
        Workers.For(Lines.Count, work, (worker, first, end) => RunLines(body, worker, first, end));
    }

    /// <summary>The same on one thread, in the nodes' order.</summary>
    public void EachLineInOrder(LineBody body) => RunLines(body, worker: 0, firstLine: 0, Lines.Count);

    private void RunLines(LineBody body, int worker, int firstLine, int endLine)
    {
        NodeGame game = games[worker] ??= new NodeGame(this);
        foreach (int origin in Lines.Origins.AsSpan(firstLine..endLine))
        {
            game.EnterLine(origin);
            body(game, origin + Lines.First, origin + Lines.End);
        }
    }

    private int? FirstNotMonotone(NodeGame game, int first, int end)
    {
        for (int node = first; node < end; node++)
        {
            game.Enter(node);
            double goingOn = V[node] + (Scale * game.Best(game.Scratch));
            if (goingOn >= MaxStop[node] && goingOn <= MinStop[node] && !game.IsMonotone())
            {
                return node;
            }
        }

        return null;
    }

    private double ScaleOfProblem()
    {
        double[] atCentre = UnderFirstControls([.. Grid.Axes.Select(axis => axis[axis.Nodes / 2])]);
        return Grid.Step * Grid.Step / Math.Max(1, Vectors.Norm(Problem.View(atCentre).Diffusion));
    }

    private double[] UnderFirstControls(double[] x)
    {
        double[] coefficients = new double[Problem.CoefficientCount];
        Problem.Evaluate(x, Problem.MaxControls[0], Problem.MinControls[0], coefficients);
        return coefficients;
    }

    private void SetBoundary()
    {
        double[] coordinates = Grid.Coordinates[LastAxis].Value;
        double[] x = new double[Grid.Dimension];
        for (int origin = 0; origin < Grid.Count; origin += Lines.Length)
        {
            // A line lies in the boundary, or at most its two ends do.
            bool isWhollyGiven = Grid.IsBoundary(origin + Lines.First);
            int step = isWhollyGiven ? 1 : Math.Max(1, Lines.Length - 1);
            Grid.Locate(origin, x);
            for (int i = 0; i < Lines.Length; i += step)
            {
                Workers.Cancellation.ThrowIfCancellationRequested();
                if (isWhollyGiven || i < Lines.First || i >= Lines.End)
                {
                    x[LastAxis] = coordinates[i];
                    V[origin + i] = Grid.Finite(Problem.Boundary(x), "boundary", x);
                }
            }
        }
    }

    /// <summary>
    /// Without tables, the coefficients are still evaluated, so that unusable ones are refused at once.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private void Tabulate(CoefficientTables? tables, int firstLine, int endLine)
    {
        IsaacsProblem problem = Problem;
        int lastAxis = LastAxis;
        double[] coordinates = Grid.Coordinates[lastAxis].Value;
        bool canStop = CanStop;
        CancellationToken cancellation = Workers.Cancellation;
        Span<double> coefficients = stackalloc double[problem.CoefficientCount];
        var cross = new CrossStencil(problem);
        Span<double> x = stackalloc double[Grid.Dimension];
        ReadOnlySpan<double> a = problem.MaxControls[0];
        ReadOnlySpan<double> b = problem.MinControls[0];
        foreach (int origin in Lines.Origins.AsSpan(firstLine..endLine))
        {
            Grid.Locate(origin, x);
            for (int i = Lines.First; i < Lines.End; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                x[lastAxis] = coordinates[i];
                problem.Evaluate(x, a, b, coefficients);
                cross.Split(coefficients);
                tables?.Write(origin + i, coefficients);
                if (canStop)
                {
                    (double max, double min) = problem.Obstacles(x);
                    MaxStop[origin + i] = max;
                    MinStop[origin + i] = min;
                }
            }
        }
    }
}
