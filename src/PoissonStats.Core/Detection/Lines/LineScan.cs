using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Detection.Lines;
using PoissonStats.Fitting.Results;
using PoissonStats.Goodness.Cash;
using PoissonStats.Likelihoods;
using PoissonStats.Numerics;
using PoissonStats.Simulation;
using static PoissonStats.Common.Text;

namespace PoissonStats;

/// <summary>A blind search for a Gaussian line, or for a set of lines at an unknown redshift.</summary>
public sealed class LineScan
{
    // Below this many counts in the line's FWHM, Rice's formula fails for absorption.
    private const double LeastAbsorbedCounts = 50;

    // Below this many it is too cautious for emission.
    private const double LeastEmissionCounts = 2;

    private readonly CountData data;
    private readonly LineScanOptions options;
    private readonly List<string> caveats = [];
    private readonly double[][] x;
    private readonly ScanGrid grid;
    private readonly LineFitter fitter;

    private LineScan(CountData input, LineScanOptions options)
    {
        this.options = options;
        if (DataChecks.AxisWarning(input) is { } axis)
        {
            caveats.Add(axis);
        }

        data = Ungrouping.Apply(input, caveats);
        CountLikelihood.Of(data).RequireModel();
        caveats.AddRange(CashCaveats.OfFit(data));
        x = FitGradient.Of(data, options.FreeParameters);
        grid = new ScanGrid(data, x, options);
        if (grid.Steps.Count == 0)
        {
            throw new CountDataException(
                "NothingToScan",
                $"{data.Place()}: no line in the search lies within the data ({grid.Shapes.Start:G6} to "
                    + $"{grid.Shapes.End:G6}) and can be told from the continuum. Check the range and the width."
            );
        }

        fitter = NewFitter();
        if (!fitter.Load(data))
        {
            throw new CountDataException(
                "NotConverged",
                $"{data.Place()}: the continuum could not be refitted. Use fewer free parameters."
            );
        }
    }

    /// <summary>The best candidates first.</summary>
    /// <exception cref="CountDataException">
    /// The data are not Poisson counts with a model, or the search lies outside them.
    /// </exception>
    public static IReadOnlyList<LineCandidate> Run(CountData data, LineScanOptions? options = null)
    {
        options ??= new LineScanOptions();
        options.Check();
        return new LineScan(data, options).Candidates();
    }

    private LineFitter NewFitter() => new(data.Model!, grid.Variance, x, options.Direction);

    private List<LineCandidate> Candidates()
    {
        List<Peak> peaks = PeakFinder.Find(grid.Steps, fitter, options.Top);
        LineScanMethod method = ChooseMethod();
        List<Peak>? simulated = method == LineScanMethod.Simulation && peaks.Count > 0 ? Simulate(peaks[0]) : null;
        double searched = method == LineScanMethod.Upcrossing ? grid.PathLength : grid.Trials;
        Func<Probability, double> trialsAt =
            method == LineScanMethod.Upcrossing
                ? SearchCorrection.ByUpcrossings(searched, options.Direction)
                : _ => searched;
        Probability Global(Probability local) =>
            simulated is null
                ? Trials.AtLeast(local, trialsAt(local), 1)
                : SearchCorrection.Simulated(simulated, local);
        var curve = new Lazy<ScanCurve>(() => Curve(Global));

        List<(ScanStep Step, LineCandidate Candidate)> found = [];
        foreach (Peak peak in peaks)
        {
            ScanStep step = PeakFinder.Refine(grid, fitter, peak);
            LineFit fit = fitter.Fit(step, exact: true);
            if (
                found.Exists(other =>
                    Math.Abs(other.Step.Position - step.Position) < 2 * step.Sigma
                    && other.Candidate.NetCounts * fit.NetCounts > 0
                )
            )
            {
                continue;
            }

            // Simulated scans are not refined, so the data are ranked among them by the unrefined peak.
            Probability local = step.LocalPValue(fit.DeltaC, options.Direction);
            var global = new Probability(Math.Max(local.Log, Global(simulated is null ? local : peak.PValue).Log));
            bool isBound =
                simulated is not null && SearchCorrection.Hits(simulated, peak.PValue) == 0 && global.Log > local.Log;
            found.Add(
                (
                    step,
                    Describe(step, fit, local, curve) with
                    {
                        Trials =
                            simulated is null ? trialsAt(local)
                            : isBound ? null
                            : SearchCorrection.TrialsBetween(local, global),
                        GlobalPValue = global.Value,
                        GlobalSigma = global.Sigma,
                        GlobalIsUpperBound = isBound,
                        Method = method,
                    }
                )
            );
        }

        return
        [
            .. found.Select(entry => entry.Candidate).OrderBy(candidate => candidate.Log10PValue).Take(options.Top),
        ];
    }

    private LineScanMethod ChooseMethod()
    {
        double fewest = grid.Steps.Min(step => step.Lines[0].CountsInFwhm);
        bool formulaFails =
            CountLikelihood.Of(data).HasBackground
            || fewest < (options.Direction == LineDirection.Emission ? LeastEmissionCounts : LeastAbsorbedCounts);
        LineScanMethod method = options.Method
            ?? (
                formulaFails || grid.IsRedshift || options.Simulations is not null
                    ? LineScanMethod.Simulation
                    : LineScanMethod.Upcrossing
            );
        if (formulaFails && method != LineScanMethod.Simulation)
        {
            caveats.Add(
                Advice.After(
                    $"With so few counts under the line, or with a background, "
                        + $"method {method} may miss its stated rate.",
                    Remedy.ScanBySimulation
                )
            );
        }

        if (grid.Shapes.Widened)
        {
            caveats.Add(
                Advice.After(
                    "The line is narrower than the bins, and was widened to a sigma of 0.3 bins.",
                    Remedy.SetWidth
                )
            );
        }

        if (options.Range is { } range && (range.Low < grid.Shapes.Start || range.High > grid.Shapes.End))
        {
            caveats.Add(
                Invariant(
                    $"Only the part of the range within the data ({grid.Shapes.Start:G6} to {grid.Shapes.End:G6}) was "
                        + $"searched."
                )
            );
        }

        return method;
    }

    private List<Peak> Simulate(Peak best)
    {
        SimulationTruth truth = TablePlan.Truth(data, x, TablePlan.HasNormalisation(data.Model!, x));
        var loop = new DrawLoop(options.Seed ?? Seeds.FromData(data), options.Simulations)
        {
            MostDraws = options.MostDraws,
            Threads = options.Threads,
            Progress = options.Progress,
            Cancellation = options.Cancellation,
        };
        var (peaks, attempts) = loop.Run(NewDrawer, sofar => SearchCorrection.Hits(sofar, best.PValue));
        if (2 * peaks.Count < attempts)
        {
            throw new CountDataException(
                "NotConverged",
                $"{data.Place()}: most simulated spectra could not be refitted, so there is no global p-value. "
                    + $"Use fewer free parameters."
            );
        }

        if (SearchCorrection.Hits(peaks, best.PValue) == 0)
        {
            caveats.Add(
                $"None of {peaks.Count} simulated spectra had so strong a peak, "
                    + $"so the smallest global p-value is an upper limit, for every candidate that has it."
            );
        }

        if (attempts - peaks.Count > 0.02 * peaks.Count)
        {
            caveats.Add(
                $"The global p-values leave out "
                    + $"{Plural.Of(attempts - peaks.Count, "simulated spectrum", "simulated spectra")} that could not "
                    + $"be refitted."
            );
        }

        return peaks;

        Func<RandomStream, Peak?> NewDrawer()
        {
            LineFitter own = NewFitter();
            return random =>
            {
                return own.Load(truth.Draw(random, options.SystematicFraction))
                    ? PeakFinder.Find(grid.Steps, own, 1).FirstOrDefault(new Peak(0, Probability.Of(1)))
                    : null;
            };
        }
    }

    private LineCandidate Describe(ScanStep step, LineFit fit, Probability local, Lazy<ScanCurve> curve)
    {
        LineShape shape = step.Lines[0].Shape;
        double density = fitter.Continuum[shape.PeakBin] / grid.Shapes.BinWidth(shape.PeakBin);
        return new LineCandidate(data.Name, curve)
        {
            Center = shape.Center,
            Redshift = grid.IsRedshift ? step.Position : null,
            NetCounts = fit.NetCounts,
            EquivalentWidth = density > 0 ? fit.NetCounts / density : null,
            DeltaC = fit.DeltaC,
            PValue = local.Value,
            Log10PValue = local.Log10,
            Sigma = local.Sigma,
            Warning = CashCaveats.Join(data, caveats),
        };
    }

    private ScanCurve Curve(Func<Probability, Probability> global)
    {
        ScanStep typical = grid.Steps[grid.Steps.Count / 2];
        List<(double, double)> thresholds = [];
        foreach (double level in (double[])[0.05, 0.0027])
        {
            // A simulation with few draws never reaches the stricter level.
            thresholds.AddRange(
                Enumerable
                    .Range(0, 5000)
                    .Select(tenths => (level, deltaC: tenths / 10.0))
                    .Where(pair => global(typical.LocalPValue(pair.deltaC, options.Direction)).Value <= level)
                    .Take(1)
            );
        }

        return new ScanCurve(
            grid.IsRedshift ? "Redshift" : data.Unit ?? "Position",
            [.. grid.Steps.Select(step => step.Position)],
            [.. grid.Steps.Select(step => fitter.Fit(step)).Select(fit => Math.CopySign(fit.DeltaC, fit.NetCounts))],
            [.. thresholds]
        );
    }
}
