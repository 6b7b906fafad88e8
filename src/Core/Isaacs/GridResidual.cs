namespace StochasticGames.Isaacs;

/// <summary>The residual of an iterate, as an engine has computed it.</summary>
/// <param name="AtNodes">F(v) − v at each node, which is 0 on the boundary.</param>
/// <param name="Norm">Its largest |entry|.</param>
internal readonly record struct GridResidual(double[] AtNodes, double Norm);
