using StochasticGames.Examples;
using StochasticGames.Finite;
using StochasticGames.Optimized;

var pig = new PigGame(goal: 100);
MarkovGame game = pig.Build();
GameSolution solution = OptimizedEngine.Instance.Games.Solve(game, new GameOptions { Tolerance = 1e-9 });

int holdAt = Enumerable.Range(1, 99).First(turn => solution.Max.At(pig.State(Player.Max, 0, 0, turn))[1] == 1);
Console.WriteLine($"{game.StateCount} states: {solution.Status}.");
Console.WriteLine($"The first player wins with probability {solution.Values[PigGame.Start]:F9},");
Console.WriteLine($"proven to lie between {solution.Lower[PigGame.Start]} and {solution.Upper[PigGame.Start]}.");
Console.WriteLine($"On the first turn it holds at {holdAt}.");
