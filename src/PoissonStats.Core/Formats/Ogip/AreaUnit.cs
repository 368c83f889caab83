using System.Text.RegularExpressions;

namespace PoissonStats.Formats.Ogip;

/// <summary>Units of area, in the spellings of FITS and of OGIP 93-001: cm2, cm+2, cm**2, cm^(2).</summary>
internal static partial class AreaUnit
{
    /// <summary>The cm² in one unit; null if it is no area.</summary>
    public static double? InSquareCentimetres(string unit)
    {
        Match match = Square().Match(unit);
        return match.Groups["length"].Value.ToUpperInvariant() switch
        {
            "MM" => 1e-2,
            "CM" => 1,
            "M" => 1e4,
            "KM" => 1e10,
            _ => null,
        };
    }

    // Counts for each photon are a pure number.
    [GeneratedRegex(
        @"^((counts?|ct)[ .*]*)?(?<length>[cmk]?m)[ *^({+]*2[ )}]*([ .*]*(counts?|ct))?"
            + @"( */ *(photons?|ph)|[ .*]*(photons?|ph)[ *^({]*-1[)}]?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Square();
}
