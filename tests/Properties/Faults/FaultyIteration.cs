using StochasticGames.Finite;
using StochasticGames.Optimized;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Properties.Faults;

/// <summary>Value iteration, as a script would have it.</summary>
internal sealed class FaultyIteration(FaultyIteration.Bug bug)
{
    /// <summary>Enough to evaluate a policy at the discounts that are asked of a script.</summary>
    private const int StepsOfEvaluation = 1000;

    internal enum Bug
    {
        None,
        Span,
        Cap,
        AbsoluteTolerance,
        StepIsError,
        SkipsAbsorbing,
        Newton,
    }

    private int MostIterations =>
        bug switch
        {
            Bug.Cap => 1000,
            Bug.Newton => 50,
            _ => int.MaxValue,
        };

    public GameAnswer Solve(MarkovGame game, double tolerance)
    {
        IGameOperators operators = OptimizedEngine.Instance.Operators(game);
        double[] v = new double[game.StateCount];
        for (int n = 0; n < MostIterations; n++)
        {
            double[] next = bug == Bug.Newton ? Evaluate(operators, v) : operators.U(v);
            double error = EstimatedError(game, next.Minus(v));
            double allowed = tolerance / 2 * (bug == Bug.AbsoluteTolerance ? 1 : next.Norm());
            v = next;
            if (error <= allowed)
            {
                break;
            }
        }

        return new GameAnswer(v);
    }

    private static double[] Evaluate(IGameOperators operators, double[] v)
    {
        (Strategy f, Strategy g) = operators.SaddleStrategies(v);
        for (int step = 0; step < StepsOfEvaluation; step++)
        {
            v = operators.L(f, g, v);
        }

        return v;
    }

    private double EstimatedError(MarkovGame game, double[] step)
    {
        double change = bug switch
        {
            Bug.Span => step.Max() - step.Min(),
            Bug.SkipsAbsorbing => step.Where((_, s) => game.Outcome(s, 0, 0).Successors.ContainsAnyExcept(s)).Norm(),
            _ => step.Norm(),
        };
        return bug == Bug.StepIsError ? change : change * game.Discount / (1 - game.Discount);
    }
}
