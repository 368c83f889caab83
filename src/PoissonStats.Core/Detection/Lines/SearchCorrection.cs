using MathNet.Numerics;
using PoissonStats.Numerics;

namespace PoissonStats.Detection.Lines;

/// <summary>A peak's p-value allowing for the search, and the equivalent number of trials where it is known.</summary>
internal readonly record struct GlobalSignificance(Probability PValue, double? Trials, bool IsUpperBound = false);

/// <summary>One of the three ways from a peak's local p-value to the global one.</summary>
internal sealed class SearchCorrection
{
    // One of the two is set.
    private readonly Func<Probability, double>? trialsAt;
    private readonly List<Peak>? simulated;

    private SearchCorrection(Func<Probability, double> trialsAt) => this.trialsAt = trialsAt;

    private SearchCorrection(List<Peak> simulated) => this.simulated = simulated;

    public static SearchCorrection ByTrials(double trials) => new(_ => trials);

    public static SearchCorrection ByUpcrossings(double pathLength, LineDirection direction) =>
        new(local => RiceTrials(local, pathLength, direction));

    /// <summary>Takes the best peak of each simulated scan.</summary>
    public static SearchCorrection BySimulation(List<Peak> best) => new(best);

    /// <summary>The simulated scans whose best peak is at least as unlikely.</summary>
    public static int Hits(List<Peak> best, Probability local) =>
        best.Count(peak => peak.PValue.Log <= local.Log + 1e-6);

    public Probability Global(Probability local) =>
        simulated is null
            ? Trials.AtLeast(local, trialsAt!(local), 1)
            : Probability.Of((Hits(simulated, local) + 1.0) / (simulated.Count + 1));

    /// <summary>Corrects the local p-value that a peak has once it is refined.</summary>
    public GlobalSignificance Apply(Peak peak, Probability local)
    {
        // Simulated scans are not refined, so the data are ranked among them by the unrefined peak.
        Probability ranked = simulated is null ? local : peak.PValue;
        var global = new Probability(Math.Max(local.Log, Global(ranked).Log));
        if (simulated is null)
        {
            return new(global, trialsAt!(local));
        }

        bool isUpperBound = Hits(simulated, ranked) == 0 && global.Log > local.Log;
        return new(global, isUpperBound ? null : TrialsBetween(local, global), isUpperBound);
    }

    // Rice's formula, P = 1 − (1 − p) exp(−sL e^(−ΔC/2) / 2π), as N = ln(1 − P) / ln(1 − p).
    private static double RiceTrials(Probability local, double pathLength, LineDirection direction)
    {
        int sides = direction == LineDirection.Both ? 2 : 1;
        Probability twoSided = sides == 2 ? local : new Probability(local.Log + Constants.Ln2);
        double sigma = twoSided.Sigma;
        return 1 + (sides * pathLength / Constants.Pi2 * Math.Exp((-sigma * sigma / 2) - LogHazard(local)));
    }

    // N = ln(1 − P) / ln(1 − p), kept finite.
    private static double TrialsBetween(Probability local, Probability global) =>
        Math.Clamp(Math.Exp(LogHazard(global) - LogHazard(local)), 1, 1e300);

    // ln(−ln(1 − p))
    private static double LogHazard(Probability p)
    {
        if (p.Log < -30)
        {
            return p.Log;
        }

        var belowOne = new Probability(Math.Min(p.Log, -1e-12));
        return Math.Log(-belowOne.Complement.Log);
    }
}
