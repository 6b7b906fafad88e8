using System.Text.RegularExpressions;
using StochasticGames.Formats.Text;
using StochasticGames.Formats.Toml;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// In TOML a key belongs to the header above it, so an obstacle that is added below [define] is one more definition.
/// </summary>
internal static class StrayKeys
{
    /// <summary>
    /// Refuses a definition that has the name of a key which the problem lacks, and that no formula uses.
    /// </summary>
    public static void Refuse(TomlValue root, IReadOnlyList<TomlValue> definitions, string[] keys)
    {
        foreach (TomlValue definition in definitions)
        {
            bool isKey = keys.Any(key => Spelling.AreAlike(key, definition.Key));
            if (isKey && root.Optional(definition.Key) is null && !Mentions(root, definition.Key))
            {
                throw definition.Refusal(
                    $"{Wording.Quote(definition.Key)} stands under [define], where no formula uses it; "
                        + "to make it part of the problem, move it above the first [table]"
                );
            }
        }
    }

    /// <summary>An array that is called <c>reward</c> is not the reward until a formula says so.</summary>
    public static void RefuseUnusedArrays(TomlValue root, string[] keys)
    {
        foreach (TomlValue array in DataTable.Entries(root))
        {
            bool isKey = keys.Any(key => Spelling.AreAlike(key, array.Key));
            if (isKey && !Mentions(root, array.Key))
            {
                throw array.Refusal(
                    $"{Wording.Quote(array.Key)} stands under [data], where no formula uses it; "
                        + $"to use it, also write {array.Key} = \"{array.Key}\" where that key belongs"
                );
            }
        }
    }

    private static bool Mentions(TomlValue value, string name) =>
        value.Content switch
        {
            string when value.Array is not null => false,
            string text => !IsProse(value) && Regex.IsMatch(text, $@"\b{Regex.Escape(name)}\b"),
            List<TomlValue> items => items.Any(item => Mentions(item, name)),
            double or bool => false,
            _ => value.Entries().Any(entry => Mentions(entry, name)),
        };

    private static bool IsProse(TomlValue value) => Spelling.Fold(value.Key) is "name" or "description" or "kind";
}
