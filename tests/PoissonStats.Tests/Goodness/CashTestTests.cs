namespace PoissonStats.Tests;

public class CashTestTests
{
    private static readonly CashOptions TwoParameters = new() { FreeParameters = 2 };

    [SharedFact]
    public void RealTablesMatchNumpy()
    {
        foreach (var row in Shared.Reference("tables.csv"))
        {
            CountData data = Shared.Table(row);
            int parameters = (int)row.Number("FreeParameters");
            CashResult result = CashTest.Run(data, new() { FreeParameters = parameters });
            foreach (
                string column in "Bins TotalCounts CStat KaastraExpected KaastraVariance Expected Variance Skewness PValue".Split(
                    ' '
                )
            )
            {
                double actual = Convert.ToDouble(typeof(CashResult).GetProperty(column).GetValue(result), null);
                Near.Relative(row.Number(column), actual, column == "PValue" ? 1e-4 : 1e-6, $"{row["File"]} {column}");
            }

            OverdispersionResult scatter = Overdispersion.Measure(data, parameters);
            Near.Relative(row.Number("Phi"), scatter.Phi.Value, 1e-6);
            Near.Relative(row.Number("Alpha"), scatter.Alpha.Value, 1e-6);
            Near.Relative(row.Number("SystematicFraction"), scatter.SystematicFraction, 1e-6);
        }
    }

    [Fact]
    public void Chi2MethodIsTheChi2Tail()
    {
        // With 2 degrees of freedom the tail is exp(−C/2).
        CashResult result = CashTest.Run(CountData.Create([90, 120], [100, 100]), new() { Method = CashMethod.Chi2 });
        Near.Relative(Math.Exp(-result.CStat / 2), result.PValue, 1e-12);
    }

    [Fact]
    public void KaastraMethodIsTheNormalTail()
    {
        CashResult result = CashTest.Run(
            Draws.PowerLaw(80, 2, 1),
            new() { Method = CashMethod.Kaastra, FreeParameters = 2 }
        );
        double z = (result.CStat - result.KaastraExpected.Value) / Math.Sqrt(result.KaastraVariance.Value);
        Near.Relative(MathNet.Numerics.Distributions.Normal.CDF(0, 1, -z), result.PValue, 1e-10);
    }

    [Theory]
    [InlineData(-1, 2, "NegativeCounts")]
    [InlineData(1.5, 2, "FractionalCounts")]
    [InlineData(1, -2, "NegativeModel")]
    [InlineData(1, 0, "ZeroModel")]
    [InlineData(1e16, 2, "TooManyCounts")]
    public void BadBinIsNamed(double y, double mean, string id)
    {
        var error = Assert.Throws<CountDataException>(() => CashTest.Run(CountData.Create([3, y, 4], [3, mean, 4])));
        Assert.Equal(id, error.ErrorId);
        Assert.Contains("bin 2", error.Message);
    }

    [Fact]
    public void EmptyBinsAreNotCounted()
    {
        var one = new CashOptions { FreeParameters = 1 };
        Assert.Equal(
            CashTest.Run(CountData.Create([3, 9], [5, 7]), one).PValue,
            CashTest.Run(CountData.Create([3, 0, 9], [5, 0, 7]), one).PValue,
            1e-12
        );
        Assert.Equal(
            "TooManyParameters",
            Assert
                .Throws<CountDataException>(() => CashTest.Run(CountData.Create([3, 0, 9], [5, 0, 7]), TwoParameters))
                .ErrorId
        );
    }

    [Fact]
    public void LogSurvivesUnderflow()
    {
        CashResult result = CashTest.Run(CountData.Create([1e6, 5, 5], [10, 5, 5]));
        Assert.Equal(0, result.PValue);
        Assert.InRange(result.Log10PValue, -1e7, -1e6);
        Assert.InRange(result.Sigma, 1e3, 1e4);
    }

    [Fact]
    public void SparseGroupsAreJudgedOnTheirChannels()
    {
        CountData data = Draws.Fitted(Draws.PowerLaw(400, 0.5, 5));
        CountData grouped = Binner.Apply(data, new ImportOptions { MinimumCounts = 3 });
        CashResult result = CashTest.Run(grouped, TwoParameters);
        Assert.Equal(CashTest.Run(data, TwoParameters).PValue, result.PValue);
        Assert.Contains("400 channels", result.Warning);
        Assert.Contains(
            "groups chosen from the counts",
            CashTest.Run(grouped with { Channels = null }, TwoParameters).Warning
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void SimulationAgreesWithTheCalibratedTail(double scatter)
    {
        CountData data = Draws.Fitted(Draws.PowerLaw(100, 4, 8));
        CashOptions options = TwoParameters with { SystematicFraction = scatter };
        CashResult simulated = CashTest.Run(data, options with { Method = CashMethod.Simulation, Simulations = 4000 });
        Assert.Equal(CashTest.Run(data, options).PValue, simulated.PValue, 4 * simulated.PValueError.Value);
    }

    [Fact]
    public void SimulationRepeatsOnAnyThreadCount()
    {
        CountData data = Draws.Fitted(Draws.PowerLaw(60, 1, 9));
        CashOptions options = TwoParameters with { Method = CashMethod.Simulation, Simulations = 450, Seed = 4 };
        Assert.Equal(
            CashTest.Run(data, options with { Threads = 1 }),
            CashTest.Run(data, options with { Threads = 5 })
        );
        Assert.NotEqual(CashTest.Run(data, options), CashTest.Run(data, options with { Seed = 5 }));
    }

    [Fact]
    public void SimulationStopsWhenCancelled()
    {
        using var stop = new CancellationTokenSource();
        var options = new CashOptions
        {
            Method = CashMethod.Simulation,
            Simulations = 10_000_000,
            Progress = _ => stop.Cancel(),
            Cancellation = stop.Token,
        };
        Assert.Throws<OperationCanceledException>(() => CashTest.Run(Draws.PowerLaw(50, 1, 1), options));
    }

    [Fact]
    public void WMatchesTheWorkedValue() =>
        Near.Relative(
            0.00140672,
            new WLikelihood(new([6]) { BackgroundCounts = [2], BackgroundScale = [0.2] }).Value([5.50797903]),
            1e-5
        );

    // The binomial 99.9% range of 300 trials at a true rate of 20%.
    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 12)]
    public void SimulatedFalseAlarmsKeepTheirRate(bool withBackground, int minimumCounts)
    {
        int alarms = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            CountData data = Draws.PowerLaw(40, 5, 1000 + trial);
            var random = new RandomStream(7, trial);
            data = !withBackground
                ? data
                : data with
                {
                    Counts = [.. data.Counts.Select(y => y + Sampling.Poisson(random, 0.5))],
                    BackgroundCounts = [.. data.Counts.Select(_ => Sampling.Poisson(random, 1))],
                    BackgroundScale = [.. data.Counts.Select(_ => 0.5)],
                };
            data = Draws.Fitted(data);
            data = minimumCounts == 0 ? data : Binner.Apply(data, new ImportOptions { MinimumCounts = minimumCounts });
            CashResult result = CashTest.Run(
                data,
                TwoParameters with
                {
                    Method = CashMethod.Simulation,
                    Simulations = 49,
                    Threads = 1,
                }
            );
            Assert.Equal(withBackground ? FitStatistic.WStat : FitStatistic.CStat, result.FitStatistic);
            alarms += result.PValue < 0.201 ? 1 : 0;
        }

        Assert.InRange(alarms, 38, 84);
    }
}
