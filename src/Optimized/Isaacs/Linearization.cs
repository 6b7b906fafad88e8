using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StochasticGames.Isaacs;
using Block = System.Runtime.Intrinsics.Vector256<double>;

namespace StochasticGames.Optimized.Isaacs;

/// <summary>
/// Equals <see cref="Policy.ImproveBoth()"/> and the assembly of its matrix, in one pass that stores no policy: it
/// writes F(v) − v and the <see cref="Stencil"/>. Tabulated coefficients go four nodes at a time, by the formulas of
/// <see cref="NodeGame"/> and the smooth case of <see cref="DriftControls"/>. Nodes that fail that case's test are done
/// again one by one.
/// </summary>
/// <param name="current">The values, which receive the residual.</param>
/// <param name="stencil">Receives the best policy's rates.</param>
/// <param name="forNewton">
/// For a step from a v between the obstacles, the residual is not clamped: it is 0 at a wall, and else the equation's.
/// </param>
internal sealed class Linearization(Approximation current, Stencil stencil, bool forNewton)
{
    private const int Lanes = 4;

    private readonly double[] inverseSteps = [.. current.Grid.Axes.Select(axis => 1 / axis.Step)];
    private readonly double radius = current.Problem.MaxDriftRadius;
    private readonly double cost = current.Problem.MinDriftCost;
    private readonly double inverseCost = 1 / current.Problem.MinDriftCost;
    private readonly bool isCentral = current.Problem.Scheme == Scheme.Central;
    private readonly AxisPair[] pairs = current.Problem.Pairs;
    private readonly double inverseTimeStep = 1 / current.TimeStep?.Length ?? 0;
    private double scale;

    public static Linearization ForResiduals(Approximation current) =>
        new(current, new Stencil(current.Lines, current.Problem.Pairs, current.Workers), forNewton: false);

    /// <returns>‖F(v) − v‖∞.</returns>
    public double Run()
    {
        scale = current.Scale;
        bool hasRegimes = current.Grid.DiscreteAxes.Length > 0;
        bool hasBlocks = current.Tables is not null && !hasRegimes && current.Lines.Length - 2 >= Lanes;
        current.EachLine(hasBlocks ? InBlocksBetweenEnds : OneByOne);
        return Vectors.Norm(current.Residual, current.Workers);
    }

    [MethodImpl(Kernel.Inline)]
    private static Block Load(double[] field, int node) => Vector256.LoadUnsafe(ref field.At(node));

    [MethodImpl(Kernel.Inline)]
    private static void StoreAsFloats(Block values, float[] to, int node) =>
        Vector256.Narrow(values, values).GetLower().StoreUnsafe(ref to.At(node));

    /// <summary>R/|p|, from |p|²; 0 where p is.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Block OverLength(double radius, Block square) =>
        Vector256.GreaterThan(square, Block.Zero) & (Vector256.Create(radius) / Vector256.Sqrt(square));

    /// <summary>
    /// Each lane is <paramref name="ahead"/> where w ≥ 0, and otherwise <paramref name="behind"/>: (14).
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private static Block Upwind(Block w, Block ahead, Block behind) =>
        Vector256.ConditionalSelect(Vector256.GreaterThanOrEqual(w, Block.Zero), ahead, behind);

    private void OneByOne(NodeGame game, int first, int end)
    {
        for (int node = first; node < end; node++)
        {
            AtNode(game, node);
        }
    }

    private void InBlocksBetweenEnds(NodeGame game, int first, int end)
    {
        if (game.IsLineConfined)
        {
            OneByOne(game, first, end);
            return;
        }

        int origin = first - current.Lines.First;
        int last = origin + current.Lines.Length - 1;
        InBlocks(game, origin + 1, last);
        OneByOne(game, first, origin + 1);
        OneByOne(game, last, end);
    }

    [MethodImpl(Kernel.Hot)]
    private void AtNode(NodeGame game, int node)
    {
        game.Enter(node);
        double goingOn = scale * game.Best(game.Scratch);
        double ifMaxStops = current.MaxStop[node] - current.V[node];
        double ifMinStops = current.MinStop[node] - current.V[node];
        bool isWall = (ifMaxStops >= 0 && goingOn <= 0) || (ifMinStops <= 0 && goingOn >= 0);
        if (forNewton)
        {
            current.Residual[node] = isWall ? 0 : goingOn;
        }
        else
        {
            current.Residual[node] = Math.Clamp(goingOn, ifMaxStops, ifMinStops);
        }

        stencil.Discount[node] = isWall ? Stencil.Wall : (float)(scale * game.DiscountRate);
        for (int k = 0; k < inverseSteps.Length; k++)
        {
            (double down, double up) = game.Rates(k);
            stencil.Down[k][node] = (float)(scale * down);
            stencil.Up[k][node] = (float)(scale * up);
        }

        for (int p = 0; p < pairs.Length; p++)
        {
            stencil.Diagonal[p][node] = (float)(scale * game.DiagonalRate(p));
        }

        for (int slot = 0; slot < stencil.RegimeRates.Length; slot++)
        {
            stencil.RegimeRates[slot][node] = (float)(scale * game.Regimes!.Rates[slot]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void InBlocks(NodeGame game, int first, int end)
    {
        CoefficientTables tables = current.Tables!;
        double[] v = current.V;
        double[]? later = current.TimeStep?.Later;
        int d = inverseSteps.Length;
        Span<int> below = stackalloc int[d];
        Span<int> above = stackalloc int[d];
        current.Lines.OffsetsOfLine(first - 1, below, above);
        Span<Block> forward = stackalloc Block[d];
        Span<Block> backward = stackalloc Block[d];
        Span<Block> slope = stackalloc Block[d];
        for (int start = first; start < end; start += Lanes)
        {
            // The last block overlaps the one before.
            int node = Math.Min(start, end - Lanes);
            Block value = Load(v, node);
            Block discountRate = tables.DiscountRate.Block(node);
            Block equation = tables.Reward.Block(node) - (discountRate * value);
            if (later is not null)
            {
                equation += (Load(later, node) - value) * inverseTimeStep;
                discountRate += Vector256.Create(inverseTimeStep);
            }

            for (int p = 0; p < pairs.Length; p++)
            {
                equation += DiagonalTerm(p, node, value, below, above);
            }

            Block centralSquare = Block.Zero;
            for (int k = 0; k < d; k++)
            {
                double inverseStep = inverseSteps.At(k);
                Block up = (Load(v, node + above.At(k)) - value) * inverseStep;
                Block down = (value - Load(v, node + below.At(k))) * inverseStep;
                Block mean = (up + down) * 0.5;
                equation += tables.Diffusion.At(k).Block(node) * (up - down) * inverseStep;
                forward.At(k) = isCentral ? mean : up;
                backward.At(k) = isCentral ? mean : down;
                centralSquare += mean * mean;
            }

            // MAX's α is reach·slope, if the guess of each axis's side holds.
            Block square = Block.Zero;
            Block reach = Block.Zero;
            if (radius > 0)
            {
                Block gain = (OverLength(radius, centralSquare) - Vector256.Create(inverseCost)) * 0.5;
                for (int k = 0; k < d; k++)
                {
                    Block guess = tables.Drift.At(k).Block(node) + (gain * (forward.At(k) + backward.At(k)));
                    slope.At(k) = Upwind(guess, forward.At(k), backward.At(k));
                    square += slope.At(k) * slope.At(k);
                }

                reach = OverLength(radius, square);
            }

            Block isInDoubt = Block.Zero;
            for (int k = 0; k < d; k++)
            {
                Block w = tables.Drift.At(k).Block(node);
                if (radius > 0)
                {
                    Block fails = LeavesItsSide(w, reach, slope.At(k), forward.At(k), backward.At(k));
                    fails |= Vector256.Equals(square, Block.Zero);
                    isInDoubt |= Vector256.AndNot(fails, Vector256.Equals(forward.At(k), backward.At(k)));
                    w += reach * slope.At(k);
                }

                equation += FirstOrderTerm(ref w, forward.At(k), backward.At(k));
                StoreRates(k, node, tables.Diffusion.At(k).Block(node), w);
            }

            StoreResidual(node, value, equation, discountRate);
            for (uint lanes = isInDoubt.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                AtNode(game, node + (int)uint.TrailingZeroCount(lanes));
            }
        }
    }

    /// <summary>Stores a pair's signed rate q, and returns |q|·(the second difference along its diagonal).</summary>
    [MethodImpl(Kernel.Inline)]
    private Block DiagonalTerm(int pair, int node, Block value, Span<int> below, Span<int> above)
    {
        double[] v = current.V;
        (int i, int j) = pairs[pair];
        Block signed = current.Tables!.Diagonal[pair].Block(node);
        StoreAsFloats(signed * scale, stencil.Diagonal[pair], node);
        int lower = node + below.At(i);
        int upper = node + above.At(i);
        Block one = Upwind(signed, Load(v, upper + above.At(j)), Load(v, upper + below.At(j)));
        Block other = Upwind(signed, Load(v, lower + below.At(j)), Load(v, lower + above.At(j)));
        return Vector256.Abs(signed) * ((one - value) + (other - value));
    }

    /// <summary>
    /// The lanes in which the net drift has the wrong sign, if neither, MIN or both take the other slope.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    private Block LeavesItsSide(Block drift, Block reach, Block slope, Block ahead, Block behind)
    {
        Block isAhead = Vector256.Equals(slope, ahead);
        Block other = Vector256.ConditionalSelect(isAhead, behind, ahead);

        // An exclusive or with this changes the sign in the lanes whose net drift should be negative.
        Block flip = Vector256.AndNot(Vector256.Create(-0.0), isAhead);
        Block z = drift + (reach * slope);
        Block underAhead = (z - (ahead * inverseCost)) ^ flip;
        Block underBehind = (z - (behind * inverseCost)) ^ flip;
        Block underOther = (drift + (reach * other) - (other * inverseCost)) ^ flip;
        Block least = Vector256.MinNative(Vector256.MinNative(underAhead, underBehind), underOther);
        return Vector256.LessThan(least, Block.Zero);
    }

    /// <summary>Adds MIN's best β to the drift w, and returns w·slope + cβ²/2.</summary>
    [MethodImpl(Kernel.Inline)]
    private Block FirstOrderTerm(ref Block w, Block ahead, Block behind)
    {
        if (!double.IsFinite(cost))
        {
            return w * Upwind(w, ahead, behind);
        }

        Block up = Vector256.MaxNative(w - (ahead * inverseCost), Block.Zero);
        Block down = Vector256.MinNative(w - (behind * inverseCost), Block.Zero);
        Block ifUp = (up * ahead) + ((up - w) * (up - w) * (cost / 2));
        Block ifDown = (down * behind) + ((down - w) * (down - w) * (cost / 2));
        w = Vector256.ConditionalSelect(Vector256.LessThanOrEqual(ifUp, ifDown), up, down);
        return Vector256.MinNative(ifUp, ifDown);
    }

    /// <summary>Equals <see cref="NodeGame.Rates"/>, scaled.</summary>
    [MethodImpl(Kernel.Inline)]
    private void StoreRates(int k, int node, Block diffusion, Block w)
    {
        double inverseStep = inverseSteps.At(k);
        Block diffusive = diffusion * inverseStep;
        Block half = w * 0.5;
        Block spread = isCentral
            ? Vector256.MaxNative(diffusive, Vector256.Abs(half))
            : diffusive + Vector256.Abs(half);
        StoreAsFloats((spread - half) * (scale * inverseStep), stencil.Down.At(k), node);
        StoreAsFloats((spread + half) * (scale * inverseStep), stencil.Up.At(k), node);
    }

    [MethodImpl(Kernel.Inline)]
    private void StoreResidual(int node, Block value, Block equation, Block discountRate)
    {
        Block ifMaxStops = current.MaxStop.Block(node) - value;
        Block ifMinStops = current.MinStop.Block(node) - value;
        Block maxStops =
            Vector256.GreaterThanOrEqual(ifMaxStops, Block.Zero) & Vector256.LessThanOrEqual(equation, Block.Zero);
        Block minStops =
            Vector256.LessThanOrEqual(ifMinStops, Block.Zero) & Vector256.GreaterThanOrEqual(equation, Block.Zero);
        Block isWall = maxStops | minStops;
        Block goingOn = equation * scale;
        Block residual = forNewton
            ? Vector256.AndNot(goingOn, isWall)
            : Vector256.Min(Vector256.Max(goingOn, ifMaxStops), ifMinStops);
        residual.StoreUnsafe(ref current.Residual.At(node));
        Block wall = Vector256.Create((double)Stencil.Wall);
        StoreAsFloats(Vector256.ConditionalSelect(isWall, wall, discountRate * scale), stencil.Discount, node);
    }
}
