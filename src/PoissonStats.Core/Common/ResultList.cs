using System.Collections.ObjectModel;

namespace PoissonStats.Common;

/// <summary>A list in a result, with the text that Export-Csv writes for it: by default its items.</summary>
internal sealed class ResultList<T>(T[] items, string separator = ", ", string? summary = null)
    : ReadOnlyCollection<T>(items)
{
    public override string ToString() => summary ?? string.Join(separator, this);
}
