namespace PoissonStats.Calibration;

/// <summary>Some results of the study, in percent, and the words that sum them up.</summary>
internal sealed class RateSet
{
    public RateSet(IEnumerable<Finding> findings)
    {
        All = [.. findings];
        if (All.Length == 0)
        {
            throw new InvalidOperationException("The page needs results that are not stored. Run their section.");
        }
    }

    public Finding[] All { get; }

    public double Least => All.Min(each => each.Value);

    public double Most => All.Max(each => each.Value);

    public double Mean => All.Average(each => each.Value);

    public static RateSet operator +(RateSet some, RateSet more) => new([.. some.All, .. more.All]);

    public RateSet Where(Func<string, bool> scene) => new(All.Where(each => scene(each.Scene)));

    public RateSet With(string part) => Where(scene => scene.Contains(part, StringComparison.Ordinal));

    public RateSet Without(string part) => Where(scene => !scene.Contains(part, StringComparison.Ordinal));

    public double In(object scene) => All.Single(each => each.Scene == $"{scene}").Value;

    public int CountOver(double limit) => All.Count(each => each.Value > limit + 1e-9);

    public string Range(int decimals = 1) => Join(Text(Least, decimals), Text(Most, decimals));

    /// <summary>The range of false alarms, with its top in bold if some are clearly too many.</summary>
    public string AsAlarms(double stated) =>
        Marked(Least, boldLeast: false, Most, All.Any(each => each.Value > stated + 1 + Noise(stated + 1, each)));

    /// <summary>The range of coverages, with its bottom in bold if some are clearly too low.</summary>
    public string AsCoverage(double stated) =>
        Marked(Least, All.Any(each => each.Value < stated - 1 - Noise(stated - 1, each)), Most, boldMost: false);

    // Twice the binomial error that a true rate at the limit would have.
    private static double Noise(double limit, Finding finding) => 2 * Math.Sqrt(limit * (100 - limit) / finding.Trials);

    private static string Marked(double least, bool boldLeast, double most, bool boldMost)
    {
        static string End(double value, bool bold) => bold ? $"**{Text(value, 1)}**" : Text(value, 1);

        return least == most ? End(least, boldLeast || boldMost) : Join(End(least, boldLeast), End(most, boldMost));
    }

    private static string Join(string least, string most) => least == most ? least : $"{least} to {most}";

    private static string Text(double value, int decimals) =>
        value.ToString($"F{decimals}", System.Globalization.CultureInfo.InvariantCulture);
}
