using Fractions;

namespace StochasticGames.Verification.Exact;

/// <summary>
/// The equations (I − P)x = b of a Markov chain. Each recurrent class makes I − P singular once, so the equation of
/// its first state is replaced by one for πx, where π is the stationary distribution of the class.
/// </summary>
internal sealed class ChainEquations
{
    private readonly Lottery[] chain;
    private readonly Fraction[][] matrix;
    private readonly bool[] isFirstOfClass;

    public ChainEquations(Lottery[] chain)
    {
        this.chain = chain;
        matrix = IdentityMinus(chain);
        isFirstOfClass = new bool[chain.Length];

        HashSet<int>[] reachable = [.. Enumerable.Range(0, chain.Length).Select(Reachable)];
        for (int i = 0; i < chain.Length; i++)
        {
            // Whatever i leads to comes no earlier, leads back to i, and never ends the game.
            isFirstOfClass[i] = reachable[i].All(j => j >= i && reachable[j].Contains(i) && chain[j].Mass == 1);
            if (isFirstOfClass[i])
            {
                matrix[i] = StationaryDistribution(i, [.. reachable[i]]);
            }
        }
    }

    /// <summary>I − P, by rows.</summary>
    public static Fraction[][] IdentityMinus(Lottery[] chain)
    {
        var rows = new Fraction[chain.Length][];
        for (int i = 0; i < chain.Length; i++)
        {
            rows[i] = [.. Enumerable.Repeat(Fraction.Zero, chain.Length)];
            rows[i][i] = Fraction.One;
            foreach ((int j, Fraction probability) in chain[i].Next)
            {
                rows[i][j] -= probability;
            }
        }

        return rows;
    }

    /// <summary>The reward per step in the long run: (I − P)g = 0, with πg = πr in each recurrent class.</summary>
    public Fraction[] Gain()
    {
        var b = new Fraction[chain.Length];
        for (int i = 0; i < chain.Length; i++)
        {
            b[i] = isFirstOfClass[i] ? matrix[i].Zip(chain, (pi, step) => pi * step.Reward).Sum() : Fraction.Zero;
        }

        return GaussianElimination.Solve(matrix, b);
    }

    /// <summary>The x with (I − P)x = b, and πx = 0 in each recurrent class.</summary>
    public Fraction[] Solve(IEnumerable<Fraction> b) =>
        GaussianElimination.Solve(matrix, [.. b.Select((entry, i) => isFirstOfClass[i] ? Fraction.Zero : entry)]);

    /// <summary>π(I − P) = 0 on a class, with Σπ = 1 in place of its first state's equation; and 0 elsewhere.</summary>
    private Fraction[] StationaryDistribution(int first, int[] members)
    {
        Fraction[][] transposed = Array.ConvertAll(members, EquationOf);
        Fraction[] b = Array.ConvertAll(members, j => j == first ? Fraction.One : Fraction.Zero);
        Fraction[] onMembers = GaussianElimination.Solve(transposed, b);

        Fraction[] pi = [.. Enumerable.Repeat(Fraction.Zero, chain.Length)];
        for (int k = 0; k < members.Length; k++)
        {
            pi[members[k]] = onMembers[k];
        }

        return pi;

        Fraction[] EquationOf(int j) => Array.ConvertAll(members, i => j == first ? Fraction.One : matrix[i][j]);
    }

    private HashSet<int> Reachable(int start)
    {
        HashSet<int> seen = [start];
        var open = new Stack<int>(seen);
        while (open.TryPop(out int state))
        {
            foreach (int next in chain[state].Next.Keys)
            {
                if (seen.Add(next))
                {
                    open.Push(next);
                }
            }
        }

        return seen;
    }
}
