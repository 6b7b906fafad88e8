namespace StochasticGames.Grids;

/// <summary>What happens to the state of an Isaacs equation at one end of an axis.</summary>
public enum AxisEnd
{
    /// <summary>Play ends, and the boundary value is paid: a Dirichlet condition.</summary>
    Value,

    /// <summary>The state is reflected: a Neumann condition, with a derivative of 0 along the axis.</summary>
    Reflect,

    /// <summary>
    /// The equation holds there too, among the controls that do not lead out: those with no diffusion along the axis
    /// and no outward drift. It is also the end for an equation that needs no boundary value.
    /// </summary>
    Constrain,
}
