namespace PoissonStats.Tests;

/// <summary>Real spectra against fits made with numpy and Nelder–Mead, which Sherpa and gammapy confirm.</summary>
[Trait("Uses", "Vectors")]
public class ReferenceFitTests
{
    [SharedFact]
    public void EveryReferenceFitHoldsWithoutAStart()
    {
        var rows = Shared.Reference("fits.csv");
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            string path = Shared.Data(row["File"]);
            CountData data = CountDataReader.Read(
                path,
                new ImportOptions
                {
                    Range = (row.Number("RangeLow"), row.Number("RangeHigh")),
                    Ungrouped = bool.Parse(row["Ungrouped"]),
                    Response =
                        row["Response"].Length == 0 ? null : Path.Combine(Path.GetDirectoryName(path), row["Response"]),
                }
            )[0];
            var statistic = Enum.Parse<FitStatistic>(row["FitStatistic"]);
            CountFit fit = new CountFitter(
                row["Expression"],
                new() { Confidence = 0.9, FitStatistic = statistic == FitStatistic.CStat ? statistic : null }
            ).Fit(data);

            Assert.True(fit.Converged);
            Assert.Equal((statistic, row.Number("Bins")), (fit.FitStatistic, fit.Bins));
            Assert.Equal(row.Number("Statistic"), fit.Statistic, 0.01);
            Near.Relative(row.Number("Norm"), fit.Get("powerlaw.Norm").Value, 0.005);
            FitParameter index = fit.Get("powerlaw.Index");
            Assert.Equal(row.Number("Index"), index.Value, 0.002);
            Assert.Equal(row.Number("IndexLower90"), index.Lower.Value, 0.002);
            Assert.Equal(row.Number("IndexUpper90"), index.Upper.Value, 0.002);
            Assert.All(fit.Parameters.Where(p => !p.Frozen), p =>
                Assert.True(p.Lower < p.Value && p.Value < p.Upper, p.ToString())
            );
            if (row["NH"].Length > 0)
            {
                Assert.Equal(row.Number("NH"), fit.Get("wabs.NH").Value, 0.002);
            }
        });
    }

    [SharedFact]
    public void TheJointFitOfFourObservationsHolds()
    {
        CountData[] data =
        [
            .. Enumerable
                .Range(1, 4)
                .Select(i =>
                    CountDataReader.Read(Shared.Data($"chandra/obs{i}.pi"), new ImportOptions { Range = (0.5, 7) })[0]
                ),
        ];
        CountFit fit = new CountFitter(
            "powerlaw",
            new() { Global = ["powerlaw.Index"], FitStatistic = FitStatistic.CStat }
        ).Fit(data);

        Assert.Equal(674.8928, fit.Statistic, 0.01);
        Assert.Equal(1.43401, fit.Get("powerlaw.Index").Value, 0.002);
        SimultaneousFitResult judged = SimultaneousFit.Measure(fit.Fitted);
        Assert.Equal((1, (4 * 446) - 5), (judged.GlobalParameters, judged.DegreesOfFreedom));
    }
}
