namespace StochasticGames.Finite;

/// <summary>
/// The operators of Ohno and Zdrzałka, section 2, on one game. f is a strategy of MAX, g one of MIN, and v has a number
/// per state. Each looks one step ahead: the payoff of a pair of actions is r + β Σ p v.
/// </summary>
public interface IGameOperators
{
    /// <summary>L(f, g)v: the expected payoff when both strategies are fixed.</summary>
    double[] L(Strategy f, Strategy g, ReadOnlySpan<double> v);

    /// <summary>U_f v = min over g of L(f, g)v.</summary>
    double[] Uf(Strategy f, ReadOnlySpan<double> v);

    /// <summary>U_g v = max over f of L(f, g)v.</summary>
    double[] Ug(Strategy g, ReadOnlySpan<double> v);

    /// <summary>Uv, Shapley's operator: the value of each state's one-step game.</summary>
    double[] U(ReadOnlySpan<double> v);

    /// <summary>Strategies with U_f v = Uv = U_g v.</summary>
    (Strategy F, Strategy G) SaddleStrategies(ReadOnlySpan<double> v);

    /// <summary>One sweep of Kushner's (2.3): U state by state, each seeing the new values of those before it in the order.</summary>
    double[] GaussSeidel(ReadOnlySpan<double> v, IReadOnlyList<int>? order = null);

    /// <summary>
    /// Each one-step game's max-min and min-max in pure strategies. Where they are equal, the Isaacs condition (1.1) of
    /// Kushner holds and no one needs to mix. If moves are not simultaneous, both are Uv.
    /// </summary>
    (double[] MaxMin, double[] MinMax) PureValues(ReadOnlySpan<double> v);
}
