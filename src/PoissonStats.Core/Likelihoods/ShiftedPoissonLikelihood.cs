using System.Runtime.CompilerServices;
using PoissonStats.Numerics;

namespace PoissonStats.Likelihoods;

/// <summary>
/// The shifted Poisson statistic (Yavuz and Fessler 1998). The net counts have variance V = μ + s, so y* = net + s is
/// taken as Poisson with mean V. The background in s only sets the weights, so the fit has none of W's bias.
/// </summary>
internal sealed class ShiftedPoissonLikelihood : Likelihood
{
    private readonly CountLikelihood measured;
    private readonly double[] shift;
    private readonly double[] shifted;

    // A negative y* has no deviance. Its term is 2(V − y* ln(V/s)), which meets the deviance at y* = 0.
    private readonly double[] counted;

    public ShiftedPoissonLikelihood(CountData data)
        : base(data)
    {
        measured = CountLikelihood.Of(data);
        shift = measured.BackgroundNoise();
        shifted = [.. shift.Select((s, i) => measured.Net(i) + s)];
        counted = Array.ConvertAll(shifted, value => Math.Max(value, 0));
    }

    public override FitStatistic Statistic => FitStatistic.ShiftedPoisson;

    public override double NetTotal => measured.NetTotal;

    [MethodImpl(Jit.Kernel)]
    public override double Evaluate(double[] model, double[] slopes, double[] curvatures, bool expected = true)
    {
        double[] variances = Variance(model);
        double belowZero = 0;
        for (int i = 0; i < model.Length; i++)
        {
            double y = shifted[i];
            double variance = variances[i];
            if (!(model[i] >= 0) || (variance == 0 && y != 0))
            {
                return double.PositiveInfinity;
            }

            double ratio = y == 0 ? 0 : y / variance;
            slopes[i] = 1 - ratio;
            curvatures[i] = expected ? Weight(variance) : TrueCurvature(ratio, variance);
            belowZero -= y < 0 ? 2 * y * Math.Log(variance / shift[i]) : 0;
        }

        return Deviance.Sum(counted, variances) + belowZero;
    }

    public override double[] TotalMean(double[] model) => measured.TotalMean(model);

    public override double[] Variance(double[] model) => Columnwise.Sum(model, shift);

    public override CountData Draw(RandomStream random, double[] model, bool keepTotals) =>
        measured.Draw(random, model, keepTotals);
}
