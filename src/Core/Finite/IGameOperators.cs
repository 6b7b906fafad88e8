namespace StochasticGames.Finite;

/// <summary>
/// The operators of Ohno and Zdrzałka, section 2, on one game. Each looks one step ahead: the payoff of a pair of
/// actions is r + β Σ p v. Each throws <see cref="InvalidInputException"/> if a strategy or a vector does not fit the
/// game.
/// </summary>
public interface IGameOperators
{
    /// <summary>The expected payoff when both strategies are fixed.</summary>
    /// <param name="f">A strategy of MAX.</param>
    /// <param name="g">A strategy of MIN.</param>
    /// <param name="v">A finite number for each state.</param>
    /// <returns>L(f, g)v.</returns>
    double[] L(Strategy f, Strategy g, ReadOnlySpan<double> v);

    /// <summary>The payoff when MIN replies as well as it can.</summary>
    /// <param name="f">A strategy of MAX.</param>
    /// <param name="v">A finite number for each state.</param>
    /// <returns>U_f v = min over g of L(f, g)v.</returns>
    double[] Uf(Strategy f, ReadOnlySpan<double> v);

    /// <summary>The payoff when MAX replies as well as it can.</summary>
    /// <param name="g">A strategy of MIN.</param>
    /// <param name="v">A finite number for each state.</param>
    /// <returns>U_g v = max over f of L(f, g)v.</returns>
    double[] Ug(Strategy g, ReadOnlySpan<double> v);

    /// <summary>Shapley's operator: the value of each state's one-step game.</summary>
    /// <param name="v">A finite number for each state.</param>
    /// <returns>Uv.</returns>
    double[] U(ReadOnlySpan<double> v);

    /// <summary>Optimal strategies of each state's one-step game.</summary>
    /// <param name="v">A finite number for each state.</param>
    /// <returns>f of MAX and g of MIN, with U_f v = Uv = U_g v.</returns>
    (Strategy F, Strategy G) SaddleStrategies(ReadOnlySpan<double> v);

    /// <summary>
    /// One sweep of Kushner's (2.3): U state by state, each seeing the new values of those before it.
    /// </summary>
    /// <param name="v">A finite number for each state.</param>
    /// <param name="order">Each state once; null for 0, 1, ….</param>
    /// <returns>The values after the sweep.</returns>
    double[] GaussSeidel(ReadOnlySpan<double> v, IReadOnlyList<int>? order = null);

    /// <summary>
    /// The two sides of the Isaacs condition, (1.1) of Kushner. Where they are equal it holds, and no one needs to mix.
    /// </summary>
    /// <param name="v">A finite number for each state.</param>
    /// <returns>
    /// Each one-step game's max-min and min-max in pure strategies. If moves are in turns, both are Uv.
    /// </returns>
    (double[] MaxMin, double[] MinMax) PureValues(ReadOnlySpan<double> v);
}
