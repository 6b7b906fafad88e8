using StochasticGames.Grids;

namespace StochasticGames.Verification.Samples;

/// <summary>What an axis of an Isaacs equation has at its lower and its upper end.</summary>
internal enum AxisKind
{
    Given,
    Reflecting,
    Constrained,
    Periodic,
    ReflectingThenGiven,
    GivenThenConstrained,
    ConstrainedThenReflecting,
}

internal static class AxisKinds
{
    public static AxisKind[] All { get; } = Enum.GetValues<AxisKind>();

    /// <summary>The axis with these ends, and the same step.</summary>
    public static Axis As(this Axis axis, AxisKind kind) =>
        kind switch
        {
            AxisKind.Reflecting => axis with { LowerEnd = AxisEnd.Reflect, UpperEnd = AxisEnd.Reflect },
            AxisKind.Constrained => axis with { LowerEnd = AxisEnd.Constrain, UpperEnd = AxisEnd.Constrain },
            AxisKind.Periodic => axis with { Periodic = true, To = axis.To + axis.Step },
            AxisKind.ReflectingThenGiven => axis with { LowerEnd = AxisEnd.Reflect },
            AxisKind.GivenThenConstrained => axis with { UpperEnd = AxisEnd.Constrain },
            AxisKind.ConstrainedThenReflecting => axis with
            {
                LowerEnd = AxisEnd.Constrain,
                UpperEnd = AxisEnd.Reflect,
            },
            _ => axis,
        };
}
