namespace StochasticGames.Control;

/// <summary>An engine's steps through a finite horizon. Once its token is cancelled, they throw.</summary>
internal interface IBackwardSteps
{
    /// <summary>The stage of the horizon itself.</summary>
    Stage Terminal();

    /// <summary>The stage one step earlier, in new arrays.</summary>
    Stage Before(Stage later);
}
