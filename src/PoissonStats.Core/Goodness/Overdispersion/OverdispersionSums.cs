using PoissonStats.Data;
using PoissonStats.Data.Snapshots;
using PoissonStats.Goodness.Cash;
using PoissonStats.Likelihoods;
using static PoissonStats.Common.Text;

namespace PoissonStats.Goodness.Overdispersion;

/// <summary>The sums of Bonamente's eq. 11, and their variances by the delta method: Σ(∂term/∂y)² μ.</summary>
internal sealed record DispersionTerms(double Phi, double PhiVariance, double Alpha, double AlphaVariance);

/// <summary>All that <see cref="Overdispersion"/> keeps of one dataset or summary.</summary>
internal sealed record OverdispersionSums(
    string Name,
    CashMoments Moments,
    int DegreesOfFreedom,
    DispersionTerms? Terms,
    IReadOnlyList<string> Caveats
)
{
    private const double LeastSummaryCountsPerBin = 10;

    public static OverdispersionSums Of(CountData data, int freeParameters)
    {
        List<string> caveats = data.Fit?.Warning is { } warning ? [warning] : [];
        caveats.AddRange(CashCaveats.OfFit(data));
        CountLikelihood likelihood = CountLikelihood.Of(data);
        bool normalised = freeParameters > 0 && !likelihood.HasBackground;
        data = likelihood.HasBackground ? WithPooledBackground(likelihood, caveats) : Ungrouping.Apply(data, caveats);
        CashMoments moments = CashMoments.Of(data, freeParameters);
        if (moments.TotalCounts == 0 || !(moments.Scatter > 0))
        {
            throw new CountDataException("NoCounts", $"{data.Place()}: there are too few counts to measure a scatter.");
        }

        // A fitted normalisation makes the totals equal. Without one they may differ by noise, and by the largest
        // scatter that can be measured.
        double noise = Math.Sqrt(moments.TotalModel);
        if (
            data.Fit is null
            && Math.Abs(moments.TotalCounts - moments.TotalModel)
                > (normalised ? 0.5 * noise : (5 * noise) + (0.3 * moments.TotalModel))
        )
        {
            caveats.Add(
                Invariant(
                    $"The model sums to {moments.TotalModel:G6} and the counts to {moments.TotalCounts}, and that "
                        + $"offset is taken for scatter. Give the model in counts, with its normalisation fitted by C."
                )
            );
        }

        double phi = 0,
            alpha = 0,
            alphaVariance = 0;
        for (int i = 0; i < data.Bins; i++)
        {
            double mean = data.Model![i];
            if (mean > 0)
            {
                double pearson = (data.Counts[i] - mean) / mean * (data.Counts[i] - mean);
                phi += pearson;
                alpha += (pearson - 1) / mean;
                alphaVariance += 4 * pearson / mean / mean;
            }
        }

        int nu = moments.Bins - (data.Fit?.FreeParameters ?? freeParameters);
        return double.IsNaN(alpha)
            ? throw new CountDataException(
                "TinyModel",
                $"{data.Place()}: some model values are too near 0 to divide by. Leave those bins out."
            )
            : new(data.Name, moments, nu, new(phi, 4 * phi, alpha, alphaVariance), caveats);
    }

    /// <summary>A summary is taken as ν equal bins whose C follows χ²(ν).</summary>
    public static OverdispersionSums Of(string name, double cStat, int degreesOfFreedom, double totalCounts)
    {
        if (!(cStat is >= 0 and < 1e100 && degreesOfFreedom > 0 && totalCounts is > 0 and <= DataChecks.MaxCounts))
        {
            throw new CountDataException(
                "BadSummary",
                $"{name}: CStat ({cStat}) must be 0 or more, DegreesOfFreedom ({degreesOfFreedom}) above 0, "
                    + $"and TotalCounts ({totalCounts}) above 0 and at most {DataChecks.MaxCounts:0e0}."
            );
        }

        double nu = degreesOfFreedom;
        if (totalCounts < LeastSummaryCountsPerBin * nu)
        {
            throw new CountDataException(
                "TooFewCounts",
                $"{name}: the mean count per bin is {totalCounts / nu:G3}, under the {LeastSummaryCountsPerBin} that a "
                    + $"summary needs. Give the counts and the model of each bin."
            );
        }

        BinMoments k = BinMoments.At(totalCounts / nu);
        double s = (k.K12 - k.K11) / 2;
        var moments = new CashMoments
        {
            Bins = degreesOfFreedom,
            TotalCounts = totalCounts,
            CStat = cStat,
            Expected = nu,
            Variance = 2 * nu,
            Scatter = nu * s,
            ScatterSquares = nu * s * s,
        };
        return new(name, moments, degreesOfFreedom, null, []);
    }

    private static CountData WithPooledBackground(CountLikelihood likelihood, List<string> caveats)
    {
        CountData data = likelihood.Data;
        double[] source = likelihood.RequireModel();
        double[] total = likelihood.TotalMean(source);
        caveats.Add("The pooled background was added to the model, and its own noise counts as scatter.");
        double[] OfTotal(double[] column) =>
            [.. column.Select((slope, i) => total[i] > 0 ? slope * source[i] / total[i] : 0)];
        return data with
        {
            Model = total,
            BackgroundCounts = null,
            BackgroundScale = null,
            Fit = data.Fit is null
                ? null
                : new FitContext(data.Fit.FreeParameters, [.. data.Fit.LogGradient.Select(OfTotal)]),
        };
    }
}
