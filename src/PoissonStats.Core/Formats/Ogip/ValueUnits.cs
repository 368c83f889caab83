using System.Text.RegularExpressions;

namespace PoissonStats.Formats.Ogip;

/// <summary>Notices values or exposures in other units than counts and seconds.</summary>
internal static partial class ValueUnits
{
    public static IEnumerable<string> Doubts(OgipSpectrum spectrum)
    {
        string file = Path.GetFileName(spectrum.Unit.File.Path);
        string unit = spectrum.ValueUnit ?? "";
        bool saysRate = Seconds().IsMatch(unit) || (unit.Length == 0 && spectrum.Is("HDUCLAS3", "RATE"));
        string unknown = Counts().Replace(Seconds().Replace(unit, ""), "");
        if (unknown.Any(char.IsLetter) || (saysRate && !spectrum.IsRate))
        {
            string said = unit.Length > 0 ? $"in {unit}" : "a rate by HDUCLAS3";
            string taken = spectrum.IsRate ? "counts per second" : "counts";
            yield return $"{spectrum.ValueName} of {file} is {said}, but is taken as {taken} in each channel.";
        }

        if (spectrum.Unit.Table.Find("EXPOSURE")?.Unit is { } time && Seconds().Replace(time, "").Any(char.IsLetter))
        {
            yield return $"EXPOSURE of {file} is in {time}, but is taken as seconds.";
        }
    }

    [GeneratedRegex(
        @"(?<![a-z])(s|secs?|seconds?|cps|Hz)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Seconds();

    [GeneratedRegex(
        @"(?<![a-z])((count|cnt|ct|photon|event|channel|chan|bin)s?|c|ph|per|none)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Counts();
}
