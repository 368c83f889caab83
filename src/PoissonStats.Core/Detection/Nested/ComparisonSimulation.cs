using PoissonStats.Common;
using PoissonStats.Numerics;
using PoissonStats.Simulation;

namespace PoissonStats.Detection.Nested;

/// <summary>Draws datasets from a baseline fit, and fits each with both models.</summary>
internal static class ComparisonSimulation
{
    /// <summary>ΔC of each draw that could be refitted.</summary>
    public static List<double> Run(CountFit baseline, CountFit alternative, ComparisonOptions options)
    {
        Arguments.Require(
            baseline.FitStatistic != FitStatistic.Chi2,
            $"Simulations draw counts, so they need fits by C or W."
        );
        CountSimulation[] truths =
        [
            .. baseline.Fitted.Select(data => new CountSimulation(data, options.SystematicFraction)),
        ];
        Func<CountData[], CountFit> small = Refitter(baseline, options.Cancellation),
            large = Refitter(alternative, options.Cancellation);
        var loop = new DrawLoop(options.Seed ?? Seeds.FromData(baseline.Fitted[0]), options.Simulations)
        {
            Progress = options.Progress,
            Cancellation = options.Cancellation,
        };
        var (draws, attempts) = loop.Run<Tuple<double>>(() => Draw, _ => 0);
        return 2 * draws.Count >= attempts
            ? draws.ConvertAll(draw => draw.Item1)
            : throw new CountDataException(
                "NotConverged",
                $"{baseline.Name}: most simulated datasets could not be refitted, so there is no p-value. "
                    + $"Freeze or limit the new parameters."
            );

        Tuple<double>? Draw(RandomStream random)
        {
            try
            {
                CountData[] data = [.. truths.Select(truth => truth.Draw(random))];
                CountFit a = small(data),
                    b = large(data);

                // A component that is not there often leaves its fit adrift. Dropping those draws would bias the rest
                // upward.
                return a.Converged && double.IsFinite(b.Statistic) ? Tuple.Create(a.Statistic - b.Statistic) : null;
            }
            catch (Exception fault) when (fault is CountDataException or OperationCanceledException)
            {
                // The loop itself ends on cancellation, outside its threads.
                return null;
            }
        }
    }

    // A draw's model is the truth, so the table's own column has to be put back for 'template'.
    private static Func<CountData[], CountFit> Refitter(CountFit fit, CancellationToken cancellation)
    {
        CountFitter fitter = fit.Fitter!.WithoutIntervals();
        bool templated = fit.Parameters.Any(parameter =>
            parameter.Name.StartsWith("template", StringComparison.Ordinal)
        );
        return draws => fitter.Fit(templated ? [.. draws.Zip(fit.Templates, WithTemplate)] : draws, null, cancellation);
    }

    private static CountData WithTemplate(CountData draw, double[]? template) =>
        template?.Length != (draw.Channels?.Counts ?? draw.Counts).Length
            ? throw new CountDataException(
                "DifferentData",
                $"{draw.Place()}: the two fits have different channels under their bins."
            )
        : draw.Channels is null ? draw with { Model = template }
        : draw with { Channels = draw.Channels with { Model = template } };
}
