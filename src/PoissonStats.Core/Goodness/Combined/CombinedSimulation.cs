using PoissonStats.Fitting.Optimization;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;
using PoissonStats.Simulation;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// The combined p-value checked by simulation. Each draw is refitted as model × exp(Xβ), and judged as the data were.
/// </summary>
internal static class CombinedSimulation
{
    /// <summary>Returns how many draws were judged, and how many of them were at least as bad as the data.</summary>
    public static (int Draws, int Hits) Run(Evidence observed)
    {
        CombinedOptions options = observed.Residue.Options;
        JudgedModel judged = observed.Residue.Judged;
        var truth = new SimulationTruth(judged.Likelihood, observed.Residue.Model);
        var loop = new DrawLoop(options.Seed ?? Seeds.FromData(judged.Data), options.Simulations)
        {
            Progress = options.Progress,
            Cancellation = options.Cancellation,
        };

        Tuple<double>? Draw(RandomStream random)
        {
            JudgedModel? drawn = Refit(
                judged with
                {
                    Model = truth.Source,
                },
                truth.Draw(random, options.SystematicFraction),
                random
            );
            return drawn is not null && new Evidence(drawn, options).PValue is { } p ? Tuple.Create(p.Log) : null;
        }

        var (draws, attempts) = loop.Run<Tuple<double>>(() => Draw, _ => 0);
        if (2 * draws.Count < attempts)
        {
            throw new CountDataException(
                "NotConverged",
                $"{judged.Data.Place()}: most simulated datasets could not be refitted, so there is no p-value. "
                    + $"Fit fewer parameters."
            );
        }

        return (draws.Count, draws.Count(draw => draw.Item1 <= observed.PValue!.Value.Log + 1e-9));
    }

    private static JudgedModel? Refit(JudgedModel truth, CountData draw, RandomStream random)
    {
        JudgedModel drawn = truth with
        {
            Likelihood = truth.Likelihood.On(draw with { Low = truth.Data.Low, High = truth.Data.High }),
            IsTakenOnTrust = false,
        };
        if (truth.Outside is { } outside)
        {
            // The test's own linear step refits a draw together with the other datasets.
            return drawn with
            {
                Outside = outside with { Residuals = Array.ConvertAll(outside.Residuals, _ => random.NextNormal()) },
            };
        }

        if (!truth.Likelihood.IsPoisson)
        {
            return drawn;
        }

        double[][] x = Array.ConvertAll(truth.Slopes, slope => Columnwise.Ratio(slope, truth.Model));
        var fit = new LogLinearFit(truth.Model, x);
        if (!fit.Fit(new ShiftedPoissonLikelihood(draw)))
        {
            return null;
        }

        return drawn with
        {
            Model = fit.Means,
            Slopes = Array.ConvertAll(x, column => Columnwise.Product(column, fit.Means)),
        };
    }
}
