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
        double[] screen = Screen(steps, fitter);
        IEnumerable<int> promising = Enumerable
            .Range(0, screen.Length)
            .Where(s => IsLocalMaximum(steps, screen, s))
            .OrderByDescending(s => screen[s] - steps[s].Lines.Count)
            .Take(wanted + Spare);

        var fits = new StepFits(steps, fitter);
        IEnumerable<Peak> peaks = promising.Select(fits.Climb).Distinct().Where(peak => fits.DeltaC(peak.Step) > 0);
        return [.. peaks.OrderBy(peak => peak.PValue.Log)];
    }

    /// <summary>The best position between a peak's neighbours, by golden section.</summary>
    public static ScanStep Refine(ScanGrid grid, LineFitter fitter, Peak peak)
    {
        const double Golden = 0.381966;
        ScanStep best = grid.Steps[peak.Step];
        ScanStep before = grid.Steps[Math.Max(0, peak.Step - 1)];
        ScanStep after = grid.Steps[Math.Min(grid.Steps.Count - 1, peak.Step + 1)];
        double low = Math.Max(best.Position - best.Sigma, before.Position);
        double high = Math.Min(best.Position + best.Sigma, after.Position);
        low = Math.Max(low, best.Range.Low);
        high = Math.Min(high, best.Range.High);
        double bestDeltaC = fitter.Fit(best).DeltaC;
        while (high - low > 0.02 * best.Sigma)
        {
            bool above = high - best.Position > best.Position - low;
            double farEnd = above ? high : low;
            double position = best.Position + (Golden * (farEnd - best.Position));
            ScanStep? step = grid.At(position);
            double deltaC = step?.Lines.Count == best.Lines.Count ? fitter.Fit(step.Value).DeltaC : 0;
            if (deltaC > bestDeltaC)
            {
                (low, high) = above ? (best.Position, high) : (low, best.Position);
                best = step!.Value;
                bestDeltaC = deltaC;
            }
            else
            {
                (low, high) = above ? (low, position) : (position, high);
            }
        }

        return best;
    }

    // A quick ΔC for every step, from the lines of the sign that is sought.
    private static double[] Screen(List<ScanStep> steps, LineFitter fitter)
    {
        double[] screen = new double[steps.Count];
        for (int s = 0; s < screen.Length; s++)
        {
            foreach (ref readonly ScanLine line in steps[s].Lines.AsSpan())
            {
                double root = fitter.Screen(line);
                LineDirection opposite = root > 0 ? LineDirection.Absorption : LineDirection.Emission;
                if (fitter.Direction != opposite)
                {
                    screen[s] += root * root / line.Inflation;
                }
            }
        }

        return screen;
    }

    private static bool IsLocalMaximum(List<ScanStep> steps, double[] screen, int s) =>
        screen[s] > 0
        && (!HasNeighbour(steps, s, -1) || screen[s] > screen[s - 1])
        && (!HasNeighbour(steps, s, 1) || screen[s] >= screen[s + 1]);

    // A step has none beyond the ends of its range.
    private static bool HasNeighbour(List<ScanStep> steps, int s, int side) =>
        s + side >= 0 && s + side < steps.Count && steps[s + side].Range == steps[s].Range;

    /// <summary>The fitted ΔC of a scan's steps, each found when first needed.</summary>
    private sealed class StepFits(List<ScanStep> steps, LineFitter fitter)
    {
        private readonly Dictionary<int, double> fitted = [];

        public double DeltaC(int s)
        {
            if (!fitted.TryGetValue(s, out double deltaC))
            {
                deltaC = fitter.Fit(steps[s]).DeltaC;
                fitted[s] = deltaC;
            }

            return deltaC;
        }

        public Peak Climb(int s)
        {
            while (Math.Max(Beside(s, -1), Beside(s, 1)) > DeltaC(s))
            {
                s += Beside(s, 1) > Beside(s, -1) ? 1 : -1;
            }

            double left = Beside(s, -1);
            double top = DeltaC(s);
            double right = Beside(s, 1);
            double bend = (2 * top) - left - right;
            if (left >= 0 && right >= 0 && bend > 0)
            {
                top += (right - left) * (right - left) / (8 * bend);
            }

            return new(s, steps[s].LocalPValue(top, fitter.Direction));
        }

        // −1 where there is no neighbour.
        private double Beside(int s, int side) => HasNeighbour(steps, s, side) ? DeltaC(s + side) : -1;
    }
}
