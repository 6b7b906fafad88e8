namespace StochasticGames.Isaacs;

/// <summary>One time step, as an engine has solved it.</summary>
/// <param name="Stop">Why its iteration ended.</param>
/// <param name="Values">The values at all nodes.</param>
/// <param name="Largest">The largest |value|.</param>
/// <param name="Residual">‖F(v) − v‖∞.</param>
/// <param name="Error">That times the duration.</param>
/// <param name="Scale">What the equation was multiplied by in the residual.</param>
internal sealed record SolvedStep(
    Stop Stop,
    double[] Values,
    double Largest,
    double Residual,
    double Error,
    double Scale
);
