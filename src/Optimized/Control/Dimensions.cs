namespace StochasticGames.Optimized.Control;

/// <summary>A dimension as a type, so that the compiler makes a kernel for each with its loops unrolled.</summary>
internal interface IDimension
{
    /// <summary>0 where it is known only at run time.</summary>
    static abstract int Count { get; }
}

internal static class Dimensions
{
    public readonly struct One : IDimension
    {
        public static int Count => 1;
    }

    public readonly struct Two : IDimension
    {
        public static int Count => 2;
    }

    public readonly struct Three : IDimension
    {
        public static int Count => 3;
    }

    public readonly struct Four : IDimension
    {
        public static int Count => 4;
    }

    public readonly struct Many : IDimension
    {
        public static int Count => 0;
    }
}
