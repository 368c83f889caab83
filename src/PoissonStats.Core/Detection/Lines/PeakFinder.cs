using PoissonStats.Numerics;

namespace PoissonStats.Detection.Lines;

/// <summary>
/// A local maximum of a scan: its step, and the local p-value at the top of the parabola through its neighbours.
/// </summary>
internal sealed record Peak(int Step, Probability PValue);

/// <summary>Screens every step by its score, then fits the steps around the best ones.</summary>
internal static class PeakFinder
{
    // Peaks fitted beyond those wanted, since the screen orders close ones only roughly.
    private const int Spare = 3;

    /// <summary>The best peaks first.</summary>
    public static List<Peak> Find(List<ScanStep> steps, LineFitter fitter, int wanted)
    {
        double[] screen = new double[steps.Count];
        for (int s = 0; s < screen.Length; s++)
        {
            foreach (ref readonly ScanLine line in steps[s].Lines.AsSpan())
            {
                double root = fitter.Screen(line);
                screen[s] +=
                    fitter.Direction == (root > 0 ? LineDirection.Absorption : LineDirection.Emission)
                        ? 0
                        : root * root / line.Inflation;
            }
        }

        Dictionary<int, double> fitted = [];
        double DeltaC(int s) =>
            s < 0 || s >= steps.Count ? -1
            : fitted.TryGetValue(s, out double known) ? known
            : fitted[s] = fitter.Fit(steps[s]).DeltaC;

        Peak Climb(int s)
        {
            while (Math.Max(DeltaC(s - 1), DeltaC(s + 1)) > DeltaC(s))
            {
                s += DeltaC(s + 1) > DeltaC(s - 1) ? 1 : -1;
            }

            double left = DeltaC(s - 1),
                top = DeltaC(s),
                right = DeltaC(s + 1),
                bend = (2 * top) - left - right;
            top += left >= 0 && right >= 0 && bend > 0 ? (right - left) * (right - left) / (8 * bend) : 0;
            return new(s, steps[s].LocalPValue(top, fitter.Direction));
        }

        return
        [
            .. Enumerable
                .Range(0, screen.Length)
                .Where(s =>
                    screen[s] > 0
                    && (s == 0 || screen[s] > screen[s - 1])
                    && (s == screen.Length - 1 || screen[s] >= screen[s + 1])
                )
                .OrderByDescending(s => screen[s] - steps[s].Lines.Count)
                .Take(wanted + Spare)
                .Select(Climb)
                .Distinct()
                .Where(peak => DeltaC(peak.Step) > 0)
                .OrderBy(peak => peak.PValue.Log),
        ];
    }

    /// <summary>The best position between a peak's neighbours, by golden section.</summary>
    public static ScanStep Refine(ScanGrid grid, LineFitter fitter, Peak peak)
    {
        const double Golden = 0.381966;
        ScanStep best = grid.Steps[peak.Step];
        double low = Math.Max(best.Position - best.Sigma, grid.Steps[Math.Max(0, peak.Step - 1)].Position);
        double high = Math.Min(
            best.Position + best.Sigma,
            grid.Steps[Math.Min(grid.Steps.Count - 1, peak.Step + 1)].Position
        );
        double bestDeltaC = fitter.Fit(best).DeltaC;
        while (high - low > 0.02 * best.Sigma)
        {
            bool above = high - best.Position > best.Position - low;
            double position = best.Position + (Golden * ((above ? high : low) - best.Position));
            ScanStep? step = grid.At(position);
            double deltaC = step?.Lines.Count == best.Lines.Count ? fitter.Fit(step.Value).DeltaC : 0;
            if (deltaC > bestDeltaC)
            {
                (low, high) = above ? (best.Position, high) : (low, best.Position);
                (best, bestDeltaC) = (step!.Value, deltaC);
            }
            else
            {
                (low, high) = above ? (low, position) : (position, high);
            }
        }

        return best;
    }
}
