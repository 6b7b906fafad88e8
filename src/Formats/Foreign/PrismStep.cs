namespace StochasticGames.Formats.Foreign;

/// <summary>One transition of a choice in a .tra file. The action is empty if its line names none.</summary>
internal readonly record struct PrismStep(int Next, double Probability, string Action, int Line);
