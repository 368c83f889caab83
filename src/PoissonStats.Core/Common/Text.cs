namespace PoissonStats.Common;

internal static class Text
{
    /// <summary>Formats numbers the same way in every culture.</summary>
    public static string Invariant(InvariantText text) => text.Finish();
}
