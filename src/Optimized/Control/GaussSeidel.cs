using System.Runtime.CompilerServices;

namespace StochasticGames.Optimized.Control;

/// <summary>
/// Equals a sweep of Reference's <c>GaussSeidel</c>, with each node's minimum taken by the tuned search.
/// </summary>
internal static class GaussSeidel
{
    [MethodImpl(Kernel.Hot)]
    public static void Sweep(Mesh mesh, double[] v)
    {
        INodeSearch search = mesh.Search(worker: 0);
        for (int origin = 0; origin < v.Length; origin += mesh.Length)
        {
            search.EnterLine(origin);
            for (int node = origin; node < origin + mesh.Length; node++)
            {
                if (!mesh.IsFixed[node])
                {
                    v[node] = search.Relaxed(node, v, double.PositiveInfinity);
                }
            }
        }
    }
}
