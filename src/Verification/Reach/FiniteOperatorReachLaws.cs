using StochasticGames.Finite;
using StochasticGames.Reference;
using StochasticGames.Verification.Laws;

namespace StochasticGames.Verification.Reach;

/// <summary>The operators of a game are right, however large one dimension is.</summary>
internal sealed class FiniteOperatorReachLaws(Func<MarkovGame, IGameOperators> create)
{
    /// <summary>U is applied to v and to so many other vectors, whose best actions differ.</summary>
    private const int OtherVectors = 2;

    /// <summary>Entries up to this outweigh the planted gaps.</summary>
    private const double OtherScale = 8;

    /// <summary>One step does not depend on the length of play.</summary>
    private static readonly FiniteDimension[] Dimensions =
    [
        FiniteDimension.States,
        FiniteDimension.MaxActions,
        FiniteDimension.MinActions,
        FiniteDimension.BothActions,
        FiniteDimension.Successors,
    ];

    public IEnumerable<Law> All => Dimensions.Select(In);

    public Law In(FiniteDimension dimension)
    {
        GameFamily[] families = FiniteSizes.FamiliesFor(dimension);
        return Law.ForEachSize(
            $"reach: the operators fix the planted values of a game with many {FiniteSizes.InWords(dimension)}",
            FiniteSizes.UpTo(families.Max(family => FiniteSizes.Largest(dimension, family))),
            (size, seed) => Check(dimension, families, size, seed)
        );
    }

    private void Check(FiniteDimension dimension, GameFamily[] families, int size, int seed)
    {
        foreach (GameFamily family in families.Where(family => size <= FiniteSizes.Largest(dimension, family)))
        {
            foreach (
                PlantedGame planted in new PlantedRecipe(dimension, size, family, Criterion.Discounted).Games(seed)
            )
            {
                IGameOperators operators = create(planted.Game);
                if (size <= FiniteSizes.PastAThousand)
                {
                    CheckElsewhere(planted, operators, new Random(seed));
                }

                CheckFixedPoint(planted, operators);
            }
        }
    }

    /// <summary>Operators that keep the last best actions must notice when those are no longer good.</summary>
    private static void CheckElsewhere(PlantedGame planted, IGameOperators operators, Random random)
    {
        IGameOperators reference = ReferenceEngine.Instance.Operators(planted.Game);
        for (int draw = 0; draw < OtherVectors; draw++)
        {
            double[] w = Array.ConvertAll(planted.Values, _ => OtherScale * random.NextDouble());
            Expect.Equal(reference.U(w), operators.U(w), OtherScale * planted.Rounding, "Uw");
        }
    }

    private static void CheckFixedPoint(PlantedGame planted, IGameOperators operators)
    {
        double[] v = planted.Values;
        Expect.Equal(v, operators.U(v), planted.Rounding, "Uv");
        Expect.Equal(v, operators.GaussSeidel(v), planted.Rounding, "a Gauss–Seidel sweep from v");

        (Strategy f, Strategy g) = operators.SaddleStrategies(v);
        Expect.Equal(v, operators.Uf(f, v), planted.Rounding, "U_f v");
        Expect.Equal(v, operators.Ug(g, v), planted.Rounding, "U_g v");
        Expect.Equal(v, operators.L(f, g, v), planted.Rounding, "L(f, g)v");
    }
}
