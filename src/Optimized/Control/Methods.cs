using StochasticGames.Control;

namespace StochasticGames.Optimized.Control;

/// <summary>From Vᵏ to Vᵏ⁺¹ under each method.</summary>
internal sealed class Methods(Bellman bellman, ControlOptions options, StoppingRule rule)
{
    private readonly Mesh mesh = bellman.Mesh;
    private readonly PolicyIteration policies = new(bellman, options, rule);

    private FastSweeping Sweeping => field ??= new FastSweeping(mesh, options.Tolerance);

    private HoffmanKarp Nested => field ??= new HoffmanKarp(bellman, policies, options, rule);

    /// <param name="v">Vᵏ.</param>
    /// <param name="w">Holds TVᵏ, and receives Vᵏ⁺¹.</param>
    public void Advance(double[] v, double[] w)
    {
        switch (options.Method)
        {
            case ControlMethod.ValueIteration:
                // Algorithms 1 and 2: TVᵏ is Vᵏ⁺¹ already.
                break;
            case ControlMethod.GaussSeidel:
                v.CopyTo(w, 0);
                GaussSeidel.Sweep(mesh, w);
                break;
            case ControlMethod.Monotone:
                MonotoneValueIteration.Step(mesh, v, w);
                break;
            case ControlMethod.Auto when !Sweeping.Crawls:
                Sweeping.Continue(w, previous: v);
                break;
            case var _ when mesh.Scheme.Problem.IsGame:
                Nested.Step(v, w);
                break;
            default:
                policies.Step(v, w);
                break;
        }
    }

    /// <summary>The first step of <c>auto</c>, which needs no TV.</summary>
    public void BeginAuto(double[] v)
    {
        if (mesh.Scheme.IsTimed)
        {
            new OutwardSweep(mesh).Run(v);
        }
        else
        {
            Sweeping.Begin(v);
        }
    }
}
