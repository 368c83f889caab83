using System.Globalization;
using System.Runtime.CompilerServices;

namespace PoissonStats.Common;

/// <summary>
/// An interpolated string in the invariant culture. Unlike a FormattableString, it can be split over lines with +.
/// </summary>
[InterpolatedStringHandler]
internal ref struct InvariantText(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public void AppendLiteral(string value) => text.AppendLiteral(value);

    public void AppendFormatted<T>(T value, string? format = null) => text.AppendFormatted(value, format);

    public void AppendFormatted(ReadOnlySpan<char> value) => text.AppendFormatted(value);

    public string Finish() => text.ToStringAndClear();
}
