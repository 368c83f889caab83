using PoissonStats.Common;
using PoissonStats.Formats.Fits;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Ogip;

/// <summary>Sorts a response's matrices into slices of time. Those of one slice are the parts of a sum.</summary>
internal static class MatrixGroups
{
    /// <summary>The share of their span that two matrices have in common if they are for the same time.</summary>
    private const double SameTime = 0.99;

    private static readonly string[] Settings = ["DETNAM", "FILTER", "GRATING", "TG_M", "ORDER", "TG_PART"];

    public static List<List<FitsUnit>> Of(List<FitsUnit> matrices)
    {
        bool areNumbered = matrices.Select(Number).OfType<double>().Distinct().Count() > 1;
        List<List<FitsUnit>> slices = [];
        foreach (FitsUnit matrix in matrices)
        {
            List<FitsUnit>? slice = slices.Find(other =>
                areNumbered ? Number(other[0]) == Number(matrix) : AreForOneTime(other[0].Header, matrix.Header)
            );
            if (slice is null)
            {
                slices.Add([matrix]);
            }
            else
            {
                slice.Add(matrix);
            }
        }

        return slices;
    }

    /// <summary>Why matrices that are added, or averaged, may instead be a choice.</summary>
    public static IEnumerable<string> Doubts(List<List<FitsUnit>> slices)
    {
        FitsHeader[] headers = [.. slices.SelectMany(slice => slice).Select(matrix => matrix.Header)];
        string[] differing = Array.FindAll(Settings, name =>
            headers.Select(header => header.Text(name)).OfType<string>().Distinct().Count() > 1
        );
        if (differing.Length > 0)
        {
            yield return $"The response's {headers.Length} matrices differ in {string.Join(" and ", differing)}, "
                + $"and are all used. If only one belongs to the spectrum, give its number in braces after the name.";
        }

        Interval[] spans = [.. slices.Select(slice => SpectrumTimes.Of(slice[0].Header)).OfType<Interval>()];
        double covered = Interval.Union(spans).Sum(span => span.Length());
        if (covered < SameTime * spans.Sum(span => span.Length()))
        {
            const string Cause = "The response's slices of time overlap, and are averaged there, not added.";
            yield return Advice.After(Cause, Remedy.PickSlice);
        }
    }

    private static double? Number(FitsUnit matrix) => matrix.Header.TryNumber("RSP_NUM");

    private static bool AreForOneTime(FitsHeader a, FitsHeader b)
    {
        if (SpectrumTimes.Of(a) is { } first && SpectrumTimes.Of(b) is { } second && first.Low != second.Low)
        {
            return first.Overlap(second) > SameTime * Math.Max(first.Length(), second.Length());
        }

        return SpectrumTimes.Start(a) is not { } start || (SpectrumTimes.Start(b) ?? start) == start;
    }
}
