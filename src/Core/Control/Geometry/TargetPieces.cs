using StochasticGames.Grids;

namespace StochasticGames.Control;

/// <summary>Finds the pieces of a target that fall between the nodes, and a node to stand in for each.</summary>
internal static class TargetPieces
{
    /// <summary>The nearest node in sight of each point of the target that has no target node next door.</summary>
    /// <exception cref="InvalidInputException">
    /// The target has no node at all, or a piece is in sight of none.
    /// </exception>
    public static List<int> StandIns(Terrain terrain, CancellationToken cancellation)
    {
        List<int> around = [];
        List<double[]> points = terrain.Target.PointsAwayFrom(
            node => HasTargetNextDoor(terrain, node, around),
            cancellation
        );
        points.RemoveAll(terrain.IsInObstacle);
        if (points.Count > 0 && !terrain.TargetNodes(cancellation).Any())
        {
            throw terrain.EmptyTarget(cancellation);
        }

        List<int> standIns = [];
        foreach (double[] point in points)
        {
            cancellation.ThrowIfCancellationRequested();
            standIns.Add(NearestInSight(terrain, point));
        }

        return standIns;
    }

    private static bool HasTargetNextDoor(Terrain terrain, int node, List<int> around)
    {
        if (terrain.IsTarget(node))
        {
            return true;
        }

        terrain.Grid.ListAround(node, radius: 1, around);
        foreach (int other in around)
        {
            if (terrain.IsTarget(other) && (terrain.IsCovered(node) || terrain.Links(node, other)))
            {
                return true;
            }
        }

        return false;
    }

    private static int NearestInSight(Terrain terrain, double[] point)
    {
        Grid grid = terrain.Grid;
        foreach ((int node, _) in grid.Corners(point).OrderByDescending(corner => corner.Weight))
        {
            if (terrain.IsInSight(point, node))
            {
                return node;
            }
        }

        throw new InvalidInputException(
            $"'target' has a piece at {grid.Describe(point)} that the obstacle hides from every node around it; "
                + "choose 'nodes' so that one falls inside it"
        );
    }
}
