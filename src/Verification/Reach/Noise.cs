namespace StochasticGames.Verification.Reach;

/// <summary>
/// Random data without a table: <c>noise.For(node).For(control).Between(0, 1)</c> is the same at every call and on
/// every thread. The numbers fill all 53 bits, so single precision cannot hold them.
/// </summary>
internal readonly record struct Noise(ulong Seed)
{
    /// <summary>An odd number whose bits have no pattern: 2⁶⁴ over the golden ratio.</summary>
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    private const int HalfWord = 32;
    private const int SpareBits = 64 - 53;
    private const double LastBit = 1.0 / (1L << 53);

    /// <summary>Independent data for each key.</summary>
    public Noise For(int key) => new(Mixed(Mixed(Seed + 1) + (ulong)key));

    /// <summary>Independent data for each name.</summary>
    public Noise For(string name)
    {
        Noise noise = this;
        foreach (char letter in name)
        {
            noise = noise.For(letter);
        }

        return noise;
    }

    public double Between(double low, double high) => low + ((high - low) * (Seed >> SpareBits) * LastBit);

    /// <summary>One of 0 to count − 1.</summary>
    public int Below(int count) => (int)((Seed >> SpareBits) % (ulong)count);

    /// <summary>−1 or 1.</summary>
    public int Sign() => (2 * Below(2)) - 1;

    public double[] Vector(int length, double low, double high)
    {
        double[] vector = new double[length];
        for (int i = 0; i < length; i++)
        {
            vector[i] = For(i).Between(low, high);
        }

        return vector;
    }

    public override string ToString() => FormattableString.Invariant($"the data drawn from {Seed}");

    /// <summary>The product carries low bits upward, and the shift brings high ones down.</summary>
    private static ulong Mixed(ulong bits)
    {
        ulong product = unchecked(bits * Multiplier);
        return product ^ (product >> HalfWord);
    }
}
