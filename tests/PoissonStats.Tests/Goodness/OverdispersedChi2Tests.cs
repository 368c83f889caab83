using MathNet.Numerics.Distributions;

namespace PoissonStats.Tests;

public class OverdispersedChi2Tests
{
    [SharedFact]
    public void MatchesTheReferenceQuadrature()
    {
        foreach (var row in Shared.Reference("overdispersed-chi2.csv"))
        {
            var result = OverdispersedChi2.Evaluate(
                row.Number("Statistic"),
                (int)row.Number("DegreesOfFreedom"),
                row.Number("SystematicSigma")
            );
            string what = string.Join(' ', row.Values);
            Near.Relative(row.Number("PValue"), result.PValue, 1e-6, what);
            Near.Relative(row.Number("Density"), result.Density.Value, 1e-6, what);

            // The reference took its logarithm from a double, so near p = 1 it carries that double's rounding.
            Near.Relative(row.Number("Log10PValue"), result.Log10PValue, 1e-6, what, absolute: 1e-15);
        }
    }

    // mpmath's quadrature at 40 digits.
    [Fact]
    public void KeepsItsDigitsNearOne() =>
        Near.Relative(-1.0043352e-16, OverdispersedChi2.Evaluate(-0.02, 10, 0.01).Log10PValue, 1e-6);

    [SharedFact]
    public void MatchesTheReferenceCriticalValues()
    {
        foreach (var row in Shared.Reference("overdispersed-critical.csv"))
        {
            var result = OverdispersedChi2.CriticalValue(
                row.Number("Confidence"),
                (int)row.Number("DegreesOfFreedom"),
                row.Number("SystematicSigma")
            );
            Near.Relative(row.Number("CriticalValue"), result.Statistic, 1e-6, string.Join(' ', row.Values));
        }
    }

    // For ν = 2 this is the exponentially modified normal: P = Φ(−x/σ) + exp(σ²/8 − x/2) Φ(x/σ − σ/2).
    [Fact]
    public void MatchesTheClosedFormForTwoDegrees()
    {
        var random = new Random(2);
        for (int i = 0; i < 200; i++)
        {
            double sigma = Math.Pow(10, (11.5 * random.NextDouble()) - 10),
                x = (-3 * sigma) + Math.Pow(10, (5 * random.NextDouble()) - 2);
            double shifted = Math.Exp((sigma * sigma / 8) - (x / 2)) * Normal.CDF(0, 1, (x / sigma) - (sigma / 2));
            var result = OverdispersedChi2.Evaluate(x, 2, sigma);
            Near.Relative(Normal.CDF(0, 1, -x / sigma) + shifted, result.PValue, 1e-6, $"P({x}, {sigma})");
            Near.Relative(shifted / 2, result.Density.Value, 1e-6, $"density({x}, {sigma})");
        }
    }

    // Bonamente (2023), eq. 26 and Table 3; the table misprints these p-values as 0.066 and 2.6e-5.
    [Fact]
    public void GivesThePapersLines()
    {
        Assert.Equal(10.8, Math.Pow(OverdispersedChi2.SigmaOf(0.058, 800), 2), 0.05);
        Assert.Equal(6.7, Math.Pow(OverdispersedChi2.SigmaOf(0.058, 500), 2), 0.05);
        Assert.Equal(5.4, Math.Pow(OverdispersedChi2.SigmaOf(0.058, 400), 2), 0.05);
        var first = OverdispersedChi2.Evaluate(6.6, 1, Math.Sqrt(10.8));
        Assert.Equal(0.0605, first.PValue, 5e-5);
        Assert.Equal(0.010, first.PlainPValue, 5e-4);
        Near.Relative(Normal.CDF(0, 1, -5.6 / Math.Sqrt(12.8)), first.NormalPValue, 1e-9);
        Assert.Equal(7.43e-7, OverdispersedChi2.Evaluate(29.9, 2, Math.Sqrt(6.7)).PValue, 5e-10);
    }

    [Fact]
    public void IsChiSquareWithoutASystematicError()
    {
        // Mighell (2000) gives P(13.7338 | 10) = 0.814517.
        Assert.Equal(1 - 0.814517, OverdispersedChi2.Evaluate(13.7338, 10, 0).PValue, 2e-6);
        Near.Relative(-2 * Math.Log(0.05), OverdispersedChi2.CriticalValue(0.95, 2, 0).Statistic, 1e-12);
        Assert.Equal(1, OverdispersedChi2.Evaluate(-1, 1, 0).PValue);
        Assert.Null(OverdispersedChi2.Evaluate(0, 1, 0).Density);
    }

    [Fact]
    public void CriticalValuesRiseAndInvert()
    {
        var random = new Random(3);
        for (int i = 0; i < 12; i++)
        {
            int dof = (int)Math.Pow(10, 6 * random.NextDouble());
            double sigma = Math.Pow(10, (8 * random.NextDouble()) - 3),
                confidence = random.NextDouble();
            var result = OverdispersedChi2.CriticalValue(confidence, dof, sigma);
            Near.Relative(1 - confidence, result.PValue, 1e-7);
            Assert.True(OverdispersedChi2.Evaluate(result.Statistic + 1, dof, sigma).PValue < result.PValue);
        }
    }

    [Fact]
    public void StaysFiniteAtItsLimits()
    {
        foreach (double x in new[] { -1e15, -1, 0, 1e-30, 1, 1e8, 1e15 })
        {
            foreach (int dof in new[] { 1, 3, 100_000_000 })
            {
                foreach (double sigma in new[] { 0, 1e-90, 1e-8, 1, 1e7, 1e12 })
                {
                    var result = OverdispersedChi2.Evaluate(x, dof, sigma);
                    Assert.True(
                        result.PValue is >= 0 and <= 1 && double.IsFinite(result.Log10PValue + result.Sigma),
                        result.ToString()
                    );
                }
            }
        }
    }
}
