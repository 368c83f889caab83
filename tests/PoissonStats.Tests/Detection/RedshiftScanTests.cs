using MathNet.Numerics.Distributions;

namespace PoissonStats.Tests;

public class RedshiftScanTests
{
    private const double Rest = 20;

    // The line is at z = 0.05, just beyond what is asked for.
    [Theory]
    [InlineData(0.03, 0.049, 0.06, 0.07)]
    [InlineData(0.049, 0.049, 0.0512, 0.0512)]
    public void OnlyRedshiftsThatWereAskedForAreGiven(double a, double b, double c, double d)
    {
        IReadOnlyList<LineCandidate> found = Scan(21, "Angstrom", (a, b), (c, d));
        Assert.Equal(b, found[0].Redshift.Value, 1e-12);
        Assert.All(found, line =>
            Assert.True((line.Redshift >= a && line.Redshift <= b) || (line.Redshift >= c && line.Redshift <= d))
        );
    }

    // Expected: 21 Å is 590.401 eV and 1.427583e17 Hz, from the SI values of h, c and e.
    [Theory]
    [InlineData("keV", 0.590401)]
    [InlineData("MeV", 590.401e-6)]
    [InlineData("meV", 590.401e3)]
    [InlineData("GeV", 590.401e-9)]
    [InlineData("TeV", 590.401e-12)]
    [InlineData("Hz", 1.427583e17)]
    [InlineData("GHz", 1.427583e8)]
    public void ARedshiftLowersEnergiesAndFrequencies(string unit, double center)
    {
        LineCandidate best = Scan(center, unit, (0, 0.1))[0];
        Assert.Equal(0.05, best.Redshift.Value, 1e-4);
        Assert.DoesNotContain("unit", best.Warning);
    }

    [Fact]
    public void AnUnknownUnitWarns() => Assert.Contains("'km/s' is not known", Scan(21, "km/s", (0, 0.1))[0].Warning);

    [Fact]
    public void ALineThatTheResponseWidensWarns()
    {
        string path = Path.Combine(Shared.Repository, "module", "samples", "source.pha");
        CountData data = CountDataReader.Read(
            path,
            new()
            {
                Range = (0.5, 7),
                NoBackground = true,
                Ungrouped = true,
            }
        )[0];
        CountData fitted = new CountFitter("wabs*powerlaw").Fit(data).Datasets()[0];
        string Warning(double width) =>
            LineScan.Run(fitted, new() { Width = width, Simulations = 19 })[0].Warning ?? "";

        Assert.Contains("response's energy bins", Warning(1e-4));
        Assert.DoesNotContain("widened", Warning(0) + Warning(0.1));
    }

    // A flat spectrum without noise, with one line.
    private static IReadOnlyList<LineCandidate> Scan(double center, string unit, params (double, double)[] ranges)
    {
        double sigma = 0.002 * center;
        double[] edges = [.. Enumerable.Range(0, 301).Select(i => center * (0.85 + (0.001 * i)))];
        double Share(int i) => Normal.CDF(center, sigma, edges[i + 1]) - Normal.CDF(center, sigma, edges[i]);

        double[] counts = [.. Enumerable.Range(0, 300).Select(i => Math.Round(1000 + (3000 * Share(i))))];
        CountData data = CountData.Create(counts, [.. counts.Select(_ => 1000.0)], low: edges[..^1], high: edges[1..]);
        var options = new LineScanOptions
        {
            Width = sigma,
            RestWavelengths = [Rest],
            RedshiftRanges = ranges,
            Simulations = 19,
        };
        return LineScan.Run(data with { Unit = unit }, options);
    }
}
