namespace PoissonStats.Formats.Tables;

/// <summary>Keeps a spreadsheet from running text as a formula, by a leading apostrophe that reading removes.</summary>
internal static class SpreadsheetText
{
    public static string Escape(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Unescape(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..];
}
