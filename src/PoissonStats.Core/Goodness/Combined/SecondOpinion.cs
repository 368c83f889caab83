using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// Warnings that the combined test adds to work that does not rest on it. They never change or stop that work.
/// </summary>
internal static class SecondOpinion
{
    private const double GateLevel = 1e-4;
    private const int MaxBins = 1_000_000;

    /// <summary>For a fit that has passed by C alone.</summary>
    public static string? OnPass(CountData data, CombinedOptions options)
    {
        if (data.OnChannels().Bins > MaxBins)
        {
            return Advice.After(
                $"{data.Name}: with over {MaxBins:0e0} bins, the model's shape was not checked.",
                Remedy.UseCombinedTest
            );
        }

        CombinedResult result;
        try
        {
            result = CombinedTest.Run(data, options with { SignificanceLevel = GateLevel });
        }
        catch (CountDataException fault)
        {
            return $"{data.Name}: {Unchecked(fault)}";
        }

        if (result.Verdict != Verdict.Rejected)
        {
            return null;
        }

        string chance = Opinion.Chance(result.Log10PValue, isBound: false);
        return Advice.After(
            $"{data.Name}: the fit passes by its statistic alone, but the combined test rejects it ({chance}): "
                + $"{result.Finding}.",
            Remedy.UseCombinedTest
        );
    }

    /// <summary>For a search for lines. The stretches of the lines that were found are left out.</summary>
    public static string? OnContinuum(CountData data, CombinedOptions options, IReadOnlyList<Interval> lines)
    {
        ShapePart? shape;
        try
        {
            shape = ShapeBetween(CombinedTest.Prepare(data, options, []), options, lines);
        }
        catch (CountDataException fault)
        {
            return Unchecked(fault);
        }

        if (shape?.PValue is not { } p || !(p.Value < Verdicts.DefaultLevel))
        {
            return null;
        }

        return Advice.After(
            $"The continuum's shape is rejected ({Opinion.Chance(p.Log10, isBound: false)}), "
                + $"so a candidate may be its misfit and not a line.",
            Remedy.MendContinuum
        );
    }

    private static ShapePart? ShapeBetween(JudgedModel judged, CombinedOptions options, IReadOnlyList<Interval> lines)
    {
        bool Overlaps(int bin, Interval line) =>
            judged.Data.HighEdge(bin) > line.Low && judged.Data.LowEdge(bin) < line.High;

        int[] kept = [.. Enumerable.Range(0, judged.Data.Bins).Where(bin => !lines.Any(line => Overlaps(bin, line)))];
        return kept.Length > judged.Slopes.Length ? new ShapePart(new Residue(judged.Select(kept), options)) : null;
    }

    private static string Unchecked(CountDataException fault) =>
        $"The model's shape could not be checked. {fault.Message}";
}
