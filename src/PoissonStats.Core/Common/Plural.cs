using static PoissonStats.Common.Text;

namespace PoissonStats.Common;

/// <summary>Numbers with their nouns, for messages.</summary>
internal static class Plural
{
    /// <summary>"1 bin" or "2 bins". Give <paramref name="many"/> where an added s does not make the plural.</summary>
    public static string Of(double number, string one, string? many = null)
    {
        string noun = number == 1 ? one : many ?? one + "s";
        return Invariant($"{number} {noun}");
    }
}
