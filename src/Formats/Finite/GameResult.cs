using System.Text.Json;
using StochasticGames.Finite;
using StochasticGames.Formats.Json;
using StochasticGames.Formats.Text;

namespace StochasticGames.Formats.Finite;

/// <summary>A solved game, as JSON or CSV. Numbers keep every bit.</summary>
internal sealed record GameResult(MarkovGame Game, GameSolution Solution, RunSummary Run)
{
    public void WriteJson(Stream stream) => JsonOutput.Write(stream, json =>
    {
        json.WriteSummary(Run);
        json.WriteStartArray("states");
        for (int state = 0; state < Game.StateCount; state++)
        {
            json.WriteStartObject();
            json.WriteString("name", Game.StateName(state));
            json.WriteReal("value", Solution.Values[state]);
            json.WriteReal("lower", Solution.Lower[state]);
            json.WriteReal("upper", Solution.Upper[state]);
            WriteStrategy(json, "max", Player.Max, state);
            WriteStrategy(json, "min", Player.Min, state);
            json.WriteEndObject();
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    });

    public void WriteCsv(TextWriter csv)
    {
        csv.WriteLine("state,value,lower,upper,max,min");
        for (int state = 0; state < Game.StateCount; state++)
        {
            csv.WriteLine(string.Join(
                ',',
                CsvText.Name(Game.StateName(state)),
                Wording.Number(Solution.Values[state]),
                Wording.Number(Solution.Lower[state]),
                Wording.Number(Solution.Upper[state]),
                CsvText.Name(NamedStrategy.Line(Game, Solution, Player.Max, state, Wording.Number)),
                CsvText.Name(NamedStrategy.Line(Game, Solution, Player.Min, state, Wording.Number))));
        }
    }

    private void WriteStrategy(Utf8JsonWriter json, string name, Player player, int state)
    {
        json.WriteStartObject(name);
        foreach ((string action, double probability) in NamedStrategy.At(Game, Solution, player, state))
        {
            json.WriteReal(action, probability);
        }

        json.WriteEndObject();
    }
}
