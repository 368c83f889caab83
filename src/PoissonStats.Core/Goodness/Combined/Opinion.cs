using PoissonStats.Common;
using PoissonStats.Numerics;
using static PoissonStats.Common.Text;

namespace PoissonStats.Goodness.Combined;

/// <summary>A verdict in the words that a colleague would use.</summary>
internal static class Opinion
{
    // A pass that could hide a misfit above this must read as weak.
    private const double Weak = 0.1;

    public static string Of(CombinedResult result)
    {
        string chance = Chance(result.Log10PValue, result.IsUpperBound);
        if (result.Verdict == Verdict.Rejected)
        {
            return $"Rejected ({chance}): {result.Finding}";
        }

        string within = result.Tolerance > 0 ? $" within {Percent(result.Tolerance)}" : "";
        string link = result.Sensitivity is null or > Weak ? ", but" : ":";
        return $"Acceptable{within} ({chance}){link} {result.Finding}";
    }

    /// <summary>Where the model fails, or how much the data could hide.</summary>
    public static string Finding(CombinedResult result) =>
        result.Cause switch
        {
            MisfitCause.Feature => InWindow(result),
            MisfitCause.Shape when result.FeaturePValue < Verdicts.DefaultLevel =>
                $"{Shape(result)}, with {InWindow(result)}",
            MisfitCause.Shape => Shape(result),
            MisfitCause.Scatter => "the data scatter about the model from bin to bin more than their noise allows",
            _ => Reach(result),
        };

    /// <summary>As "p = 0.21" or "p = 3e-9", also far below the smallest double.</summary>
    public static string Chance(double log10, bool isBound)
    {
        char relation = isBound ? '<' : '=';
        if (log10 >= -3)
        {
            return Invariant($"p {relation} {Math.Pow(10, log10):G2}");
        }

        double exponent = Math.Floor(log10 - Math.Log10(0.95));
        return log10 < -9999
            ? "p < 1e-9999"
            : Invariant($"p {relation} {Math.Pow(10, log10 - exponent):F0}e{exponent}");
    }

    public static string Percent(double fraction) =>
        fraction switch
        {
            >= 0.1 => Invariant($"{100 * fraction:F0}%"),
            >= 1e-5 => Invariant($"{100 * fraction:G2}%"),
            _ => "0.001%",
        };

    private static string Shape(CombinedResult result) =>
        result.Misfit switch
        {
            null or 0 => "the shape is wrong",
            > 10 => "the shape is far off",
            double misfit => $"the shape is off by {Percent(misfit)}",
        };

    private static string Reach(CombinedResult result)
    {
        string data = result.Judged.Likelihood.IsPoisson
            ? Invariant($"{result.TotalCounts:N0} counts")
            : Invariant($"{result.Bins:N0} values");
        return result.Sensitivity switch
        {
            null => "the model is not above 0, so no misfit can be given as a fraction of it",
            > 1 => $"these {data} are too few to reveal even a misfit of 100%",
            > Weak and double weak => $"these {data} would reveal only a misfit above {Percent(weak)}",
            double strong => $"these {data} would reveal a misfit of {Percent(strong)}",
        };
    }

    private static string InWindow(CombinedResult result)
    {
        JudgedModel judged = result.Judged;
        Range window = result.Window!.Value;
        bool isCounts = judged.Likelihood.IsPoisson;
        double expected = Spans.Sum(judged.Model.AsSpan(window));
        double net = judged.Likelihood.OfSums(column => [Spans.Sum(column.AsSpan(window))]).NetTotal;
        string amount = result.Excess switch
        {
            > -0.95 and < 0 and double lack => Percent(-lack) + (isCounts ? " too few counts" : " too little"),
            >= 0 and < 1 and double excess => Percent(excess) + (isCounts ? " too many counts" : " too much"),
            _ when !isCounts => $"a sum of {Number(net)} against the model's {Number(expected)}",
            _ when judged.Data.BackgroundCounts is null =>
                $"{Plural.Of(net, "count")} against the model's {Number(expected)}",
            _ => $"{Number(net)} net counts against the model's {Number(expected)}",
        };
        return $"{amount} {Place(result, judged.Data)}";
    }

    private static string Place(CombinedResult result, CountData data)
    {
        (double low, double high) = (result.Low!.Value, result.High!.Value);
        if (data.Low is null)
        {
            return high - low > 1
                ? Invariant($"in bins {low + 0.5} to {high - 0.5}")
                : Invariant($"in bin {low + 0.5}");
        }

        string unit = data.Unit is null ? "" : $" {data.Unit}";
        if (low == high)
        {
            return Invariant($"at {low:G6}{unit}");
        }

        if (high - low >= Math.Max(1e5, Math.Abs(high) / 20))
        {
            return Invariant($"from {low:0.0#e0} to {high:0.0#e0}{unit}");
        }

        // As many decimals as give the width to about a tenth of itself.
        int decimals = (int)Math.Clamp(Math.Ceiling(-Math.Log10((high - low) / 3)), 0, 15);
        string Edge(double edge) => edge.ToString($"F{decimals}", System.Globalization.CultureInfo.InvariantCulture);
        return $"from {Edge(low)} to {Edge(high)}{unit}";
    }

    private static string Number(double value) =>
        Math.Abs(value) is >= 10 and < 1e9 ? Invariant($"{value:F0}") : Invariant($"{value:g2}");
}
