using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace PoissonStats.Tests;

public class LineScanTests
{
    private static readonly LineScanOptions Narrow = new()
    {
        FreeParameters = 2,
        Width = 2,
        Method = LineScanMethod.Upcrossing,
    };

    [Theory]
    [InlineData(100, 300)]
    [InlineData(100, -200)]
    [InlineData(0.3, 25)]
    public void InjectedLineMatchesNelderMead(double level, double strength)
    {
        CountData data = WithLines(level, 1, (123.4, strength));
        IReadOnlyList<LineCandidate> found = LineScan.Run(data, Narrow);
        LineCandidate best = found[0];
        Assert.Equal(123.4, best.Center, 1.5);
        Assert.True(best.GlobalPValue < 1e-6);
        Assert.DoesNotContain(found.Skip(1), other =>
            Math.Abs(other.Center - best.Center) < 4 && other.NetCounts * strength > 0
        );

        // The independent value: MathNet's simplex on the same model, with the position free.
        double[] u = Legendre.Basis(data.Model, 2)[1];
        double C(Vector<double> p) =>
            Enumerable
                .Range(0, data.Bins)
                .Sum(i =>
                    Deviance.Term(
                        data.Counts[i],
                        Math.Max(1e-9, (data.Model[i] + (p[2] * Share(i, p[3]))) * Math.Exp(p[0] + (p[1] * u[i])))
                    )
                );
        var minimum = FindMinimum.OfFunction(
            C,
            Vector<double>.Build.Dense([0.01, 0.01, strength, 123.4]),
            1e-12,
            20000
        );
        Assert.Equal(Deviance.Sum(data.Counts, data.Model) - C(minimum), best.DeltaC, 0.02);
    }

    [Fact]
    public void UpcrossingsFollowTheClosedFormOfAFlatSpectrum()
    {
        // Unit Gaussians a step δ apart overlap by exp(−δ²/4σ²), and unit bins add 1/12 to σ².
        CountData data = Draws.PowerLaw(400, 100, 3);
        data = data with
        {
            Model = [.. data.Model.Select(_ => 100.0)],
            Counts = [.. data.Counts.Select((_, i) => i is > 195 and < 205 ? 115.0 : 100)],
        };
        LineCandidate best = LineScan.Run(data, Narrow with { FreeParameters = 0, Width = 4, Range = (50, 350) })[0];
        double step = 0.45 * Math.Sqrt(16 + (1.0 / 12)),
            length = 300 / step * Math.Acos(Math.Exp(-0.45 * 0.45 / 4)),
            local = 2 * Normal.CDF(0, 1, -Math.Sqrt(best.DeltaC));
        Near.Relative(local, best.PValue, 1e-8);
        Near.Relative(
            1 - ((1 - local) * Math.Exp(-2 * length * Math.Exp(-best.DeltaC / 2) / (2 * Math.PI))),
            best.GlobalPValue,
            0.002
        );
        Near.Relative(
            300 / 4.0,
            LineScan
                .Run(
                    data,
                    Narrow with
                    {
                        FreeParameters = 0,
                        Width = 4,
                        Range = (50, 350),
                        Method = LineScanMethod.Trials,
                    }
                )[0]
                .Trials!.Value,
            0.02
        );
        Near.Relative(best.NetCounts / 100, best.EquivalentWidth.Value, 1e-9);
    }

    [Fact]
    public void SimulationAgreesWithUpcrossingsAndRepeats()
    {
        CountData data = WithLines(200, 4, (200, 100));
        LineScanOptions simulate = Narrow with { Method = LineScanMethod.Simulation, Simulations = 1500 };
        double simulated = LineScan.Run(data, simulate with { Threads = 1 })[0].GlobalPValue,
            formula = LineScan.Run(data, Narrow)[0].GlobalPValue;
        Assert.Equal(simulated, LineScan.Run(data, simulate with { Threads = 3 })[0].GlobalPValue);
        Assert.Equal(formula, simulated, (4 * Math.Sqrt(formula / 1500)) + (0.1 * formula));
    }

    [Fact]
    public void RedshiftScanFindsAPair()
    {
        CountData data = WithLines(100, 5, (100 * 1.25, -130), (160 * 1.25, -100));
        LineCandidate best = LineScan.Run(
            data,
            new()
            {
                FreeParameters = 2,
                Width = 2,
                RestWavelengths = [100, 160],
                RedshiftRanges = [(0, 0.6)],
                Direction = LineDirection.Absorption,
                Simulations = 99,
            }
        )[0];
        Assert.Equal(0.25, best.Redshift.Value, 0.01);
        Assert.Equal(0.01, best.GlobalPValue, 1e-12);

        // ¼χ²(2) + ½χ²(1) for two lines of one sign.
        Near.Relative((Math.Exp(-best.DeltaC / 2) / 4) + Normal.CDF(0, 1, -Math.Sqrt(best.DeltaC)), best.PValue, 1e-8);
    }

    [Fact]
    public void ScatterLowersTheSignificance()
    {
        CountData data = WithLines(800, 6, (100, 500));
        Assert.True(
            LineScan.Run(data, Narrow with { SystematicFraction = 0.05 })[0].Sigma
                < 0.7 * LineScan.Run(data, Narrow)[0].Sigma
        );
    }

    [Fact]
    public void BadSearchesWarnOrFail()
    {
        CountData data = WithLines(100, 7);
        Assert.Contains("narrower than the bins", LineScan.Run(data, Narrow with { Width = 0.01 })[0].Warning);
        Assert.Contains("part of the range", LineScan.Run(data, Narrow with { Range = (300, 900) })[0].Warning);
        Assert.Equal(
            "NothingToScan",
            Assert.Throws<CountDataException>(() => LineScan.Run(data, Narrow with { Range = (800, 900) })).ErrorId
        );
        Assert.Throws<ArgumentException>(() => LineScan.Run(data, Narrow with { RestWavelengths = [21.6] }));
    }

    // Bin i spans i + 0.5 to i + 1.5.
    private static double Share(int bin, double center) =>
        Normal.CDF(center, 2, bin + 1.5) - Normal.CDF(center, 2, bin + 0.5);

    private static CountData WithLines(double level, long seed, params (double Center, double Counts)[] lines)
    {
        CountData data = Draws.PowerLaw(400, level, seed);
        Sampling.Poisson(
            new RandomStream(seed),
            [.. data.Model.Select((mean, i) => mean + lines.Sum(line => line.Counts * Share(i, line.Center)))],
            data.Counts
        );
        return Draws.Fitted(data);
    }

    // The counts are the model plus a known line, so the best fit is that line and ΔC is the baseline's whole C.
    [Fact]
    public void ALongScanFindsItsLineWithLittleGarbage()
    {
        const int Bins = 20_000;
        double[] counts =
        [
            .. Enumerable.Range(0, Bins).Select(i => Math.Round(1e4 + (5000 * (Phi(i + 1.5) - Phi(i + 0.5))))),
        ];
        CountData data = CountData.Create(counts, [.. counts.Select(_ => 1e4)]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        LineCandidate best = LineScan.Run(data, new() { Width = 2, Top = 1 })[0];
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / Bins, 0, 1000);
        Assert.Equal(19_000.3, best.Center, 0.05);
        Near.Relative(counts.Sum(y => 2 * (1e4 - y + (y * Math.Log(y / 1e4)))), best.DeltaC, 1e-3);

        static double Phi(double x) => MathNet.Numerics.Distributions.Normal.CDF(19_000.3, 2, x);
    }
}
