using PoissonStats.Calibration;

namespace PoissonStats.Tests;

/// <summary>The combined test on seeded draws. Expected values are the simulated truths.</summary>
public class CombinedGoodnessTests
{
    private static Instrument Ccd => Instrument.Sample;

    [Theory]
    [InlineData(100, 0, "Fit")]
    [InlineData(200, 1, "Fit")]
    [InlineData(1e4, 0, "Table")]
    [InlineData(300, 1, "BackgroundErrors")]
    [InlineData(1e4, 0, "Values")]
    [InlineData(300, 0, "Joint")]
    public void RightModelsAreRejectedAtTheStatedRate(double counts, double alpha, string form)
    {
        // 5% of 1000, within three binomial errors.
        Scene scene = new Scene(Ccd, counts, alpha, 1, Form: Enum.Parse<Form>(form)).FromTruth();
        Assert.InRange(FalseAlarms.Measure(scene, 1000, [0.05]).First().Value, 2.9, 7.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void ABlackbodyFittedByAPowerLawIsCaughtByItsShape(double alpha)
    {
        Scene scene = new(Ccd, 300, alpha, 0.2) { Truth = Ccd.Counts("bbody", [1, 0.6], 300), Expression = "powerlaw" };
        Assert.InRange(Enumerable.Range(0, 50).Count(i => scene.Judge(new(1, i)).Cause == MisfitCause.Shape), 47, 50);
    }

    [Fact]
    public void ALineIsFoundWhereItIsAndSized()
    {
        Scene scene = new(Ccd, 3e4);
        double[] factors = [.. Ccd.Spectrum.Low.Select(low => low is > 3.98 and < 4.3 ? 1.8 : 1)];
        CombinedResult result = (scene with { Truth = Columnwise.Product(scene.Truth, factors) }).Judge(new(2));
        Assert.Equal(MisfitCause.Feature, result.Cause);
        Assert.Equal(4, result.Low.Value, 0.05);
        Assert.Equal(4.32, result.High.Value, 0.05);
        Assert.Equal(0.7, result.Excess.Value, 0.15);
        Assert.Matches(@"^Rejected \(p = \de-\d+\): \d\d% too many counts from 4\.0 to 4\.3 keV$", result.Opinion);
    }

    [Fact]
    public void AMisfitIsSizedAndATolerancePassesIt()
    {
        Scene scene = Sizes.WithMisfit(new(Ccd, 1e6), x => Math.Sin(6 * x), 0.02);
        CombinedResult strict = scene.Judge(new(3));
        Assert.Equal(MisfitCause.Shape, strict.Cause);
        Assert.Equal(0.02, strict.Misfit.Value, 0.003);
        Assert.Equal(Verdict.Acceptable, scene.Judge(new(3), new() { Tolerance = 0.025 }).Verdict);
        Assert.Equal(Verdict.Rejected, scene.Judge(new(3), new() { Tolerance = 0.01 }).Verdict);
    }

    [Fact]
    public void ScatterIsNamedAndASystematicFractionPassesIt()
    {
        Scene scene = new(Ccd, 1e6) { Scatter = random => 1 + (0.03 * random.NextNormal()) };
        Assert.Equal(MisfitCause.Scatter, scene.Judge(new(4)).Cause);
        Assert.Equal(Verdict.Acceptable, scene.Judge(new(4), new() { SystematicFraction = 0.03 }).Verdict);
    }

    [Fact]
    public void TheScatterPartIsTheCalibratedCOrChi2()
    {
        CountData counts = new Scene(Ccd, 500).Fitted(new(5)),
            values = new Scene(Ccd, 500, Form: Form.Values).Fitted(new(5));
        Near.Relative(CashTest.Run(counts).PValue, CombinedTest.Run(counts).ScatterPValue.Value, 1e-4);
        Near.Relative(Chi2Test.Run(values).PValue, CombinedTest.Run(values).ScatterPValue.Value, 1e-4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void TheVerdictDoesNotDependOnTheGrouping(double alpha)
    {
        double[] pValues =
        [
            .. ((double[])[0, 1, 25]).Select(least => new Scene(Ccd, 2000, alpha, 1, least).Judge(new(6)).PValue),
        ];
        Assert.All(pValues, p => Near.Relative(pValues[0], p, 1e-3));
    }

    [Fact]
    public void TheVerdictDoesNotDependOnTheOrderOfTheRowsOrTheUnitOfTheValues()
    {
        CountData table = new Scene(Ccd, 2000, Form: Form.Values).Fitted(new(7)) with
        {
            Fit = null,
            Response = null,
            Channels = null,
        };
        double[] Small(double[] column) => Array.ConvertAll(column, value => 1e-12 * value);
        CountData other = (
            table with
            {
                Counts = Small(table.Counts),
                Model = Small(table.Model),
                Error = Small(table.Error),
            }
        ).Reordered([.. Enumerable.Range(0, table.Bins).Select(i => i * 7 % table.Bins)]);
        Near.Relative(CombinedTest.Run(table).PValue, CombinedTest.Run(other).PValue, 1e-6);
    }

    [Fact]
    public void AWFitIsJudgedWithoutItsBiasAndTheUserIsTold()
    {
        // With equal regions and 0.4 background counts to a channel, W's index is often over two errors too steep.
        Scene scene = new(Instrument.Grating, 2000, 1, 0.2);
        var unbiased = new CountFitter(Scene.Model, new() { FitStatistic = FitStatistic.ShiftedPoisson });
        int biased = 0;
        for (int i = 0; i < 40; i++)
        {
            CountFit byW = new CountFitter(Scene.Model).Fit(scene.Draw(new(8, i)));
            CountFit shifted = unbiased.Fit(scene.Draw(new(8, i)));
            CombinedResult result = CombinedTest.Run(byW.Datasets()[0]);
            Assert.All(shifted.Datasets()[0].Model, (mean, bin) => Near.Relative(mean, result.Judged.Model[bin], 1e-4));
            if (byW.Parameters[2].Value > shifted.Parameters[2].Value + (2 * shifted.Parameters[2].Error))
            {
                biased++;
                Assert.Contains("after an unbiased refit", result.Warning);
            }
        }

        Assert.InRange(biased, 5, 40);
    }

    [Fact]
    public void ATableCannotHideAWrongNormalisationBehindItsFreeParameters()
    {
        CountData table = Draws.PowerLaw(200, 1, 9);
        CombinedResult result = CombinedTest.Run(
            table with
            {
                Model = Array.ConvertAll(table.Model, mean => 0.6 * mean),
            },
            new() { FreeParameters = 2 }
        );
        Assert.Equal(MisfitCause.Shape, result.Cause);
        Assert.Contains("not as a best fit", result.Warning);
    }

    [Fact]
    public void ASparseBackgroundDoesNotExcuseAWrongNormalisation()
    {
        CountData table = new Scene(Ccd, 250, 1, 0.2, Form: Form.Table).Fitted(new(12));
        Assert.Equal(Verdict.Acceptable, CombinedTest.Run(table, new() { FreeParameters = 3 }).Verdict);
        CountData high = table with { Model = Array.ConvertAll(table.Model, mean => 3 * mean), Channels = null };
        Assert.Equal(MisfitCause.Shape, CombinedTest.Run(high, new() { FreeParameters = 3 }).Cause);
    }

    [Theory]
    [InlineData(0, 8)]
    [InlineData(199, 20)]
    public void AHotBinIsNamedHoweverManyParametersATableClaims(int bin, int parameters)
    {
        CountData table = Draws.PowerLaw(200, 15, 13);
        table.Counts[bin] += 200;
        CombinedResult result = CombinedTest.Run(table, new() { FreeParameters = parameters });
        Assert.Equal((MisfitCause.Feature, bin + 0.5, bin + 1.5), (result.Cause, result.Low, result.High));
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.2)]
    [InlineData(30)]
    public void AGrossMisfitIsNotBlamedOnScatter(double factor)
    {
        CountData table = Draws.PowerLaw(200, 3, 14);
        table = table with { Model = Array.ConvertAll(table.Model, mean => factor * mean) };
        Assert.Equal(MisfitCause.Shape, CombinedTest.Run(table, new() { FreeParameters = 1 }).Cause);
    }

    [Fact]
    public void ALineThatWideGroupsCannotPlaceIsSoughtAgainOnTheChannels()
    {
        const string Model = "powerlaw+gaussian";
        Scene scene = new(Ccd, 500, Grouping: 60)
        {
            Truth = Ccd.Counts(Model, [1, 2, 1, 0.1, 5.5, 0.05], 500),
            Expression = Model,
        };
        Assert.All(Enumerable.Range(0, 12), i =>
            Assert.InRange(
                CombinedTest.Run(new CountFitter(Model).Fit(scene.Draw(new(15, i))).Fitted[0]).PValue,
                1e-3,
                1
            )
        );
    }

    [Fact]
    public void ALargeScatterKeepsItsRateAndIsWarnedOf()
    {
        var simulation = new CountSimulation(Draws.PowerLaw(100, 1500, 16), 0.25);
        CombinedResult[] results =
        [
            .. Enumerable
                .Range(0, 1000)
                .Select(i => CombinedTest.Run(simulation.Draw(16, i), new() { SystematicFraction = 0.25 })),
        ];
        Assert.InRange(results.Count(result => result.FeaturePValue < 0.05), 20, 75);
        Assert.Contains("approximate", results[0].Warning);
    }

    [Fact]
    public void AGroupThatWantsAnotherSharedIndexFails()
    {
        Scene scene = new(Ccd, 1000);
        CountFit fit = scene.FittedJointly(
            new(10),
            8,
            scene with
            {
                Truth = Ccd.Counts(Scene.Model, [0.3, 1, 2.3, 1], 1000),
            }
        );
        SimultaneousFitResult result = SimultaneousFit.Measure(fit.Datasets(), new() { Test = GoodnessTest.Combined });
        Assert.Equal([0], Enumerable.Range(0, 8).Where(g => result.Groups[g].Verdict == Verdict.Rejected));
        Assert.Equal((Verdict.Rejected, MisfitCause.Shape), (result.Verdict, result.Groups[0].Cause));
    }

    [Theory]
    [InlineData(0, "Fit")]
    [InlineData(0.5, "Fit")]
    [InlineData(0, "Values")]
    [InlineData(0, "Joint")]
    public void SimulationAgreesWithTheFormulas(double alpha, string form)
    {
        // The first draw whose p-value is near where it matters. 2,000 draws measure that to 0.007.
        Scene scene = new(Ccd, 1000, alpha, 1, Form: Enum.Parse<Form>(form));
        CountData data = Enumerable
            .Range(0, 500)
            .Select(i => scene.Fitted(new(11, i)))
            .First(draw => CombinedTest.Run(draw).PValue is > 0.03 and < 0.1);
        CombinedResult simulated = CombinedTest.Run(data, new() { Simulations = 2000, Seed = 1 });
        Assert.Equal(2000, simulated.Simulations);
        Assert.Equal(CombinedTest.Run(data).PValue, simulated.PValue, 0.021);
    }

    [Fact]
    public void OddTablesGiveAFiniteVerdictOrAClearError()
    {
        int judged = 0;
        for (int seed = 0; seed < 1500; seed++)
        {
            var random = new RandomStream(seed);
            T Pick<T>(params T[] choices) => choices[(int)(random.NextDouble() * choices.Length)];
            double level = Pick(1e-6, 0.01, 1, 30, 1e6, 1e12),
                fall = Pick(0, 0.01, 0.5, 5),
                wrong = Pick(1, 1, 0, 1e-3, 30);
            double[] model =
            [
                .. Enumerable
                    .Range(0, Pick(1, 2, 3, 5, 17, 130))
                    .Select(i => random.NextDouble() < 0.1 ? 0 : level * Math.Exp(-fall * i)),
            ];
            CountData data = CountData.Create(
                Array.ConvertAll(model, mean => Sampling.Poisson(random, wrong * mean)),
                model
            );
            double alpha = Pick(0.001, 1, 20);
            data = Pick(
                data,
                data with
                {
                    Error = Array.ConvertAll(model, _ => 3 * level),
                    Model = Array.ConvertAll(model, mean => mean - (level / 2)),
                },
                data with
                {
                    BackgroundCounts = Array.ConvertAll(model, _ => Sampling.Poisson(random, Pick(0, 2.0))),
                    BackgroundScale = Array.ConvertAll(model, _ => alpha),
                }
            );
            try
            {
                CombinedResult result = CombinedTest.Run(
                    data,
                    new()
                    {
                        FreeParameters = Pick(0, 1, 3),
                        Tolerance = Pick(0, 0.05),
                        SystematicFraction = Pick(0, 0.05),
                    }
                );
                IEnumerable<double> numbers = typeof(CombinedResult)
                    .GetProperties()
                    .Select(property => property.GetValue(result))
                    .OfType<double>();
                Assert.True(
                    numbers.All(double.IsFinite) && result.PValue <= 1 && !result.Opinion.Contains("NaN"),
                    $"seed {seed}: {result}"
                );
                Assert.DoesNotContain("NaN", Figure.Stack(seed % 20 == 0 ? [VerdictFigure.Of(result)] : []));
                judged++;
            }
            catch (CountDataException fault)
            {
                Assert.Contains(fault.ErrorId, (string[])["TooManyParameters", "NoScatterLeft"]);
            }
        }

        Assert.InRange(judged, 900, 1500);
    }

    [Fact]
    public void LimitsAndContradictoryOptionsAreRefused()
    {
        CountData table = Draws.PowerLaw(500, 5, 1);
        Assert.Equal(
            "BeyondLimit",
            Assert.Throws<CountDataException>(() => CombinedTest.Run(table, new() { FreeParameters = 101 })).ErrorId
        );
        Assert.Contains(
            "0.03 for 3%",
            Assert.Throws<ArgumentException>(() => CombinedTest.Run(table, new() { Tolerance = 3 })).Message
        );
        Assert.Throws<ArgumentException>(() => CombinedTest.Run(table, new() { Tolerance = 0.03, Simulations = 199 }));
        Assert.Contains(
            "at least 100",
            Assert.Throws<ArgumentException>(() => CombinedTest.Run(table, new() { Simulations = 50 })).Message
        );
    }
}
