using PoissonStats.Common;
using PoissonStats.Numerics;
using PoissonStats.Simulation;

namespace PoissonStats.Detection.Lines;

/// <summary>Repeats a scan on spectra drawn from the continuum alone.</summary>
internal sealed class ScanSimulation(CountData data, double[][] x, ScanGrid grid, LineScanOptions options)
{
    private static readonly Peak NoPeak = new(0, Probability.Of(1));

    /// <summary>Returns the best peak of each draw that could be fitted.</summary>
    public List<Peak> Run(Peak observed, List<string> caveats)
    {
        SimulationTruth truth = TablePlan.Truth(data, x, TablePlan.HasNormalisation(data.Model!, x));
        var loop = new DrawLoop(options.Seed ?? Seeds.FromData(data), options.Simulations)
        {
            MostDraws = options.MostDraws,
            Threads = options.Threads,
            Progress = options.Progress,
            Cancellation = options.Cancellation,
        };
        int Hits(List<Peak> best) => SearchCorrection.Hits(best, observed.PValue);

        var (peaks, attempts) = loop.Run(() => NewDrawer(truth), Hits);
        if (2 * peaks.Count < attempts)
        {
            throw new CountDataException(
                "NotConverged",
                $"{data.Place()}: most simulated spectra could not be refitted, so there is no global p-value. "
                    + $"Use fewer free parameters."
            );
        }

        if (Hits(peaks) == 0)
        {
            caveats.Add(
                $"None of {peaks.Count} simulated spectra had so strong a peak, "
                    + $"so the smallest global p-value is an upper limit, for every candidate that has it."
            );
        }

        int failed = attempts - peaks.Count;
        if (failed > 0.02 * peaks.Count)
        {
            string spectra = Plural.Of(failed, "simulated spectrum", "simulated spectra");
            caveats.Add($"The global p-values leave out {spectra} that could not be refitted.");
        }

        return peaks;
    }

    private Func<RandomStream, Peak?> NewDrawer(SimulationTruth truth)
    {
        var fitter = new LineFitter(data.Model!, grid.Variance, x, options.Direction);
        return random =>
        {
            CountData draw = truth.Draw(random, options.SystematicFraction);
            return fitter.Load(draw) ? PeakFinder.Find(grid.Steps, fitter, wanted: 1).FirstOrDefault(NoPeak) : null;
        };
    }
}
