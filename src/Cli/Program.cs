using System.Text;
using StochasticGames.Cli;

StartupProfile.Start(args);
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using Stream output = Console.OpenStandardOutput();
return Tool.Run(args, new Terminal(output, Console.Error, ShowsProgress: !Console.IsErrorRedirected));
