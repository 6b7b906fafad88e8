using StochasticGames.Control;

namespace StochasticGames.Verification.Reach;

/// <summary>A control problem whose discrete solution is known. A control's one component is its number.</summary>
internal interface IControlPlant
{
    ControlProblem Problem { get; }

    /// <summary>The value, or the time, at each node.</summary>
    double[] Values { get; }

    /// <summary>The same in the variable of <see cref="IControlSolver.Apply"/>.</summary>
    double[] FixedPoint { get; }

    /// <summary>The one best control; null where the value is given, on a boundary or in the target.</summary>
    int? BestControl(int node);

    /// <summary>The opponent's one best reply to a control; 0 if there is no opponent.</summary>
    int BestReply(int node, int control) => 0;

    /// <summary>What a control costs for one step from a node, against the best reply and with v to follow.</summary>
    double CostOfStep(int node, int control, double[] v);
}
