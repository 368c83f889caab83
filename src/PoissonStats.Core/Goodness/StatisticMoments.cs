using PoissonStats.Numerics;

namespace PoissonStats.Goodness;

/// <summary>
/// A statistic with its mean, variance and third central moment, all of which add up over independent parts.
/// </summary>
internal readonly record struct StatisticMoments(double Value, double Expected, double Variance, double Third)
{
    public Probability PValue => Tails.PearsonIIIUpper(ZScore, Skewness);

    private double ZScore => (Value - Expected) / Math.Sqrt(Variance);

    private double Skewness => Third / Math.Pow(Variance, 1.5);

    public static StatisticMoments Of(CashResult result) =>
        new(result.CStat, result.Expected, result.Variance, result.Skewness * Math.Pow(result.Variance, 1.5));

    public static StatisticMoments OfChi2(double value, double degreesOfFreedom) =>
        new(value, degreesOfFreedom, 2 * degreesOfFreedom, 8 * degreesOfFreedom);

    public static StatisticMoments Sum(IEnumerable<StatisticMoments> parts) => parts.Aggregate(Add);

    private static StatisticMoments Add(StatisticMoments a, StatisticMoments b) =>
        new(a.Value + b.Value, a.Expected + b.Expected, a.Variance + b.Variance, a.Third + b.Third);
}
