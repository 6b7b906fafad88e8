namespace StochasticGames.Optimized.MeanField;

/// <summary>
/// Chooses the viscosity of each stage of <see cref="Continuation"/>. It starts at the first, and rises until a stage
/// is solved. From there it falls to the target, in strides that shrink after a failure and grow after a success.
/// </summary>
internal sealed class ViscosityPath(double target, double first)
{
    /// <summary>The largest ratio between the viscosities of two stages, which is also the first.</summary>
    private const double LongestStride = 4;

    /// <summary>The path is lost when failures have shortened the stride to this.</summary>
    private const double ShortestStride = 1.005;

    /// <summary>A success raises the stride to this power.</summary>
    private const double StrideGrowth = 1.3;

    /// <summary>The path is lost if no stage is solved up to this multiple of the first viscosity.</summary>
    private const double MostViscosityFactor = 1e8;

    private readonly double first = first;
    private double stride = LongestStride;

    /// <summary>The least viscosity whose stage has been solved.</summary>
    private double? solved;

    /// <summary>The viscosity to try now.</summary>
    public double Next { get; private set; } = first;

    public bool HasArrived => solved <= target;

    public bool IsLost => stride < ShortestStride || Next > MostViscosityFactor * first;

    public void NoteSuccess()
    {
        solved = Next;
        stride = Math.Min(LongestStride, Math.Pow(stride, StrideGrowth));
        Next = Math.Max(target, Next / stride);
    }

    public void NoteFailure()
    {
        if (solved is not { } above)
        {
            Next *= stride;
            return;
        }

        // Halfway, on a logarithmic scale.
        stride = Math.Sqrt(above / Next);
        Next = Math.Max(target, above / stride);
    }
}
