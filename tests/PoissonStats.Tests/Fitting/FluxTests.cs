using PoissonStats.Calibration;

namespace PoissonStats.Tests;

/// <summary>Expected values are closed forms, or the intervals of a fit in which the flux is a parameter.</summary>
public class FluxTests
{
    private const double Erg = 1.602176634e-9;
    private const string Law = "po.Norm=3 po.Index=2";
    private const string Line = "ga.Norm=0.01 ga.Center=6 ga.Sigma=0.1";

    [Fact]
    public void APowerLawHasItsClosedForm()
    {
        FluxResult flux = Given("po", Law, new() { Range = (0.5, 2000) });
        Near.Relative(3 * (2 - 5e-4), flux.PhotonFlux, 1e-12);
        Near.Relative(3 * Erg * Math.Log(4000), flux.EnergyFlux, 1e-6);
        Assert.Equal((null, null, null), (flux.EnergyFluxLower, flux.Confidence, flux.Warning));
    }

    [Fact]
    public void ABandMayBeInWavelengths()
    {
        FluxResult flux = Given("po", Law, new() { Range = (10, 20), RangeUnit = EnergyUnit.Angstrom });
        Near.Relative(3 * 10 / 12.398419843, flux.PhotonFlux, 1e-9);
        Assert.Equal((10, 20, EnergyUnit.Angstrom), (flux.Low, flux.High, flux.Unit));
    }

    [Theory]
    [InlineData("tbabs*zphabs*cabs*wabs*po")]
    [InlineData("(partcov*tbabs)*pcfabs*tbpcf*po")]
    public void UnabsorbedLeavesOutEveryColumn(string expression) =>
        Near.Relative(3 * Erg * Math.Log(5), Given(expression, Law, new() { Unabsorbed = true }).EnergyFlux, 1e-6);

    [Fact]
    public void PartsKeepTheScaleOfTheirCflux()
    {
        string values = $"cflux.Emin=2 cflux.lg10Flux=-10 tbabs.NH=3 {Law} {Line}";
        double absorbed = Given("tbabs(po+ga)", $"tbabs.NH=3 {Law} {Line}", new()).EnergyFlux;
        FluxResult part = Given("cflux*tbabs(po+ga)", values, new() { Unabsorbed = true, Components = ["po"] });
        Near.Relative(1e-10, Given("cflux*tbabs(po+ga)", values, new()).EnergyFlux, 1e-12);
        Near.Relative(1e-10 / absorbed * 3 * Erg * Math.Log(5), part.EnergyFlux, 1e-6);
        Assert.Equal(("powerlaw", "tbabs", "angr"), (part.Component, part.Without, part.Abundance));
    }

    [Theory]
    [InlineData("po+ga", "", 0.01 * 36 / 3)]
    [InlineData("cflux*tbabs(po+gsmooth*ga+ga2)", "tbabs.NH=40 ga2.Center=6.1", 0.01 * 36 / 3)]
    [InlineData("zashift(po+ga)", "zashift.Redshift=0.5", 0.01 * 36 / 3 / 1.5)]
    [InlineData("constant*po+ga", "constant.Factor=4", 0.01 * 36 / 12)]
    public void AnEquivalentWidthIsPhotonsOverDensity(string expression, string values, double width) =>
        Near.Relative(
            width,
            Given(expression, $"{Law} {Line} {values}", new() { Components = ["ga"] }).EquivalentWidth.Value,
            1e-6
        );

    // From astropy: FlatLambdaCDM(H0, 1 − ΩΛ).luminosity_distance(z), in Mpc.
    [Theory]
    [InlineData(0.158, 70, 0.73, 757.63056)]
    [InlineData(6, 67.7, 0.69, 59028.29153)]
    public void ALuminosityIsForTheBandInTheRestFrame(double z, double hubble, double lambda, double megaparsecs)
    {
        var options = new FluxOptions
        {
            Redshift = z,
            HubbleConstant = hubble,
            OmegaLambda = lambda,
        };
        FluxResult flux = Given("po", "po.Norm=3 po.Index=1", options);
        Near.Relative(1e3 * megaparsecs, flux.Distance.Value, 1e-8);
        Near.Relative(
            4 * Math.PI * Math.Pow(megaparsecs * 3.0856775814913673e24, 2) * 3 * Erg * 8 / (1 + z),
            flux.Luminosity.Value,
            1e-6
        );
        Near.Relative(3 * Erg * 8, flux.EnergyFlux, 1e-6);
    }

    [Theory]
    [InlineData(60, 0, false)]
    [InlineData(60, 0, true)]
    [InlineData(3000, 1, false)]
    [InlineData(3000, 1, true)]
    public void LimitsAreThoseOfCflux(double counts, double alpha, bool unabsorbed)
    {
        CountData data = new Scene(Instrument.Sample, counts, alpha, Background: alpha).Draw(new RandomStream(3));
        FluxResult flux = Flux.Of(
            new CountFitter("tbabs*po").Fit(data),
            new() { Range = (0.5, 10), Unabsorbed = unabsorbed }
        )[0];
        var scaled = new CountFitter(unabsorbed ? "tbabs*cflux*po" : "cflux*tbabs*po", new() { Confidence = 0.9 });
        FitParameter log = scaled.Fit(data).Get("cflux.lg10Flux");
        Assert.Equal(log.Lower.Value, Math.Log10(flux.EnergyFluxLower.Value), 2e-4);
        Assert.Equal(log.Upper.Value, Math.Log10(flux.EnergyFluxUpper.Value), 2e-4);
        Assert.False(flux.IsUpperLimit);
    }

    [Fact]
    public void EachGroupOfAJointFitHasLimitsThatLetTheGlobalParametersMove()
    {
        CountData[] data =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(i => new Scene(Instrument.Sample, 300 * i).Draw(new RandomStream(i)) with { Name = $"obs{i}" }),
        ];
        var options = new FitOptions { Global = ["tbabs.NH", "powerlaw.Index"], Confidence = 0.68 };
        CountFit scaled = new CountFitter("tbabs*cflux*po", options).Fit(data);
        var fluxes = Flux.Of(
            new CountFitter("tbabs*po", options).Fit(data),
            new() { Range = (0.5, 10), Unabsorbed = true }
        );
        Assert.Equal(["obs1", "obs2", "obs3"], fluxes.Select(flux => flux.Name));
        Assert.All(fluxes, flux =>
            Assert.Equal(
                scaled.Get("cflux.lg10Flux", flux.Name).Upper.Value,
                Math.Log10(flux.EnergyFluxUpper.Value),
                2e-4
            )
        );
    }

    [Fact]
    public void LimitsFollowLinks()
    {
        CountData data = new ModelCase("po+ga", $"{Law} {Line}").Simulate(seed: 1).Data;
        var options = new FitOptions
        {
            Freeze = ModelCase.Parse("ga.Center=6 ga.Sigma=0.1"),
            Link = new Dictionary<string, string> { ["ga.Norm"] = "width*po.Norm*6^(-po.Index)" },
            Confidence = 0.9,
        };
        CountFit fit = new CountFitter("po+ga", options).Fit(data);
        FluxResult line = Flux.Of(fit, new() { Components = ["ga"] })[0];
        Near.Relative(fit.Get("width").Lower.Value, line.EquivalentWidthLower.Value, 1e-4);
        Near.Relative(fit.Get("width").Upper.Value, line.EquivalentWidthUpper.Value, 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void AnUndetectedSourceGetsTheUpperLimitOfItsNorm(int seed)
    {
        CountData data = new Scene(Instrument.Sample, 1e-6, 0.1, 3e8).Draw(new RandomStream(seed));
        CountFit fixedShape = new CountFitter(
            "po",
            new() { Freeze = ModelCase.Parse("po.Index=2"), Confidence = 0.9 }
        ).Fit(data);
        FluxResult flux = Flux.Of(fixedShape, new() { Range = (1, 5), Distance = 2 })[0];
        Assert.True(flux.IsUpperLimit);
        Assert.Equal(0, flux.EnergyFluxLower);
        Near.Relative(
            fixedShape.Get("powerlaw.Norm").Upper.Value * Erg * Math.Log(5),
            flux.EnergyFluxUpper.Value,
            1e-3
        );
        Near.Relative(4.786e44 * flux.EnergyFluxUpper.Value, flux.LuminosityUpper.Value, 1e-4);

        // With a free index, the limit is the highest of any index at the same statistic.
        CountFit anyShape = new CountFitter("po", new() { FitStatistic = FitStatistic.WStat }).Fit(data);
        FluxResult loose = Flux.Of(anyShape, new() { Range = (1, 5) })[0];
        double Least(double index)
        {
            double norm =
                loose.EnergyFluxUpper.Value
                / Given("po", $"po.Norm=1 po.Index={index}", new() { Range = (1, 5) }).EnergyFlux;
            return new CountFitter("po", new() { Freeze = ModelCase.Parse($"po.Norm={norm} po.Index={index}") })
                .Fit(data)
                .Statistic;
        }

        Assert.Equal(anyShape.Statistic + 2.7055, Enumerable.Range(-100, 201).Min(tenth => Least(tenth / 10.0)), 0.02);
        Assert.Contains("It lets powerlaw.Index vary", loose.Warning);
    }

    [Theory]
    [InlineData("simpl*po")]
    [InlineData("gsmooth*po")]
    public void FluxesOfNeighbouringBandsAddUp(string expression)
    {
        double In(double low, double high) => Given(expression, Law, new() { Range = (low, high) }).PhotonFlux;

        Near.Relative(In(0.02, 10), In(0.02, 0.5) + In(0.5, 10), 1e-4);
    }

    // In an empty background bin W rises in a straight line from a norm of 0, and has no curvature to scale a search by.
    [SharedTheory]
    [InlineData(-8)]
    [InlineData(2)]
    public void ANormPressedToZeroHasAnUpperLimit(double index)
    {
        CountData data = CountDataReader.Read(Shared.Data("chandra/obs1.pi"), new() { Range = (0.5, 7) })[0];
        var options = new FitOptions { FitStatistic = FitStatistic.WStat, Confidence = 0.9 };
        CountFit held = new CountFitter("po", options with { Freeze = ModelCase.Parse($"po.Index={index}") }).Fit(data);
        var band = new FluxOptions { Range = (0.5, 7) };
        double limit = Given("po", $"po.Index={index} po.Norm={held.Get("powerlaw.Norm").Upper}", band).EnergyFlux;
        Near.Relative(limit, Flux.Of(held, band)[0].EnergyFluxUpper.Value, 1e-3);
        Assert.True(Flux.Of(new CountFitter("po", options).Fit(data), band)[0].EnergyFluxUpper >= limit);
    }

    // W alone puts the flux of these data at under half of the truth.
    [Fact]
    public void ASparseBackgroundDoesNotBiasTheFlux()
    {
        var scene = new Scene(Instrument.Sample, 100, 1, 0.3);
        var band = new FluxOptions { Range = (0.5, 7) };
        double truth = Flux.Of(Scene.Model, scene.Values, band)[0].EnergyFlux;
        double Median(FitStatistic? statistic)
        {
            var fitter = new CountFitter(
                Scene.Model,
                new() { FitStatistic = statistic, Freeze = ModelCase.Parse("wabs.NH=0.3") }
            );
            IEnumerable<double> fluxes = Enumerable
                .Range(1, 15)
                .Select(seed => Flux.Of(fitter.Fit(scene.Draw(new RandomStream(seed))), band)[0].EnergyFlux);
            return fluxes.Order().ElementAt(7) / truth;
        }

        Assert.InRange(Median(null), 0.85, 1.15);
        Assert.InRange(Median(FitStatistic.WStat), 0, 0.5);
    }

    // The reference is a fit by that statistic, which searches for itself. A verdict leaves a refit that may be reused.
    [Theory]
    [InlineData(30)]
    [InlineData(100)]
    [InlineData(400)]
    public void ARefittedFluxIsThatOfTheShiftedPoissonFit(double counts)
    {
        var scene = new Scene(Instrument.Sample, counts, 1, 0.3);
        var band = new FluxOptions { Range = (0.5, 7), OmitsLimits = true };
        var shifted = new CountFitter(Scene.Model, new() { FitStatistic = FitStatistic.ShiftedPoisson });
        int refitted = 0;
        foreach (int seed in Enumerable.Range(1, 12))
        {
            CountData data = scene.Draw(new RandomStream(seed));
            CountFit fit = new CountFitter(Scene.Model).Fit(data);
            CombinedTest.Run(fit.Datasets()[0]);
            FluxResult flux = Flux.Of(fit, band)[0];
            Assert.Equal(Flux.Of(new CountFitter(Scene.Model).Fit(data), band)[0].EnergyFlux, flux.EnergyFlux);
            if (flux.Warning?.Contains("W is biased") == true)
            {
                Near.Relative(Flux.Of(shifted.Fit(data), band)[0].EnergyFlux, flux.EnergyFlux, 1e-3);
                refitted++;
            }
        }

        Assert.InRange(refitted, 4, 12);
    }

    [Fact]
    public void AssumedRedshiftsAndBandsAreSaid()
    {
        Assert.Contains("the model has 0.", Given("zpo", "", new() { Redshift = 2 }).Warning);
        Assert.Contains("zpowerlw.Redshift = 0", Given("zpo", "", new()).Warning);
        Assert.Contains("The redshift of ztbabs is 0, though", Given("ztbabs*zpo", "zpo.Redshift=2", new()).Warning);
        Assert.Contains("here at 0.01 keV", Given("simpl*po", Law, new()).Warning);
        string table = $"cflux*atable{{{SampleTableModel.Path}}}";
        Assert.Contains("from 2 to 100 keV are needed", Given(table, "cflux.Emin=3 cflux.Emax=100", new()).Warning);
        CountData hard = new ModelCase("po", Law) { Range = (20, 200) }
            .Simulate(seed: 1)
            .Data;
        Assert.Contains("0.5 to 10 keV, lies outside the data", new CountFitter("cflux*po").Fit(hard).Warning);
    }

    [Fact]
    public void WhatIsAssumedIsSaid()
    {
        CountFit fit = new CountFitter("wabs*po").Fit(new Scene(Instrument.Sample, 12).Draw(new RandomStream(1)));
        string warning = Flux.Of(fit, new() { Range = (2, 20) })[0].Warning;
        Assert.Contains("from 2 to 20 keV the model is extrapolated", warning);
        Assert.Contains("limits from the likelihood may be too narrow", warning);
        Assert.Contains("default: powerlaw.Norm = 1.", Given("po", "po.Index=2", new()).Warning);
        Assert.Contains("no absorbing column", Given("po", Law, new() { Unabsorbed = true }).Warning);
        Assert.Contains(
            "still holds edge",
            Given("wa*edge*po", $"{Law} edge.Threshold=7 edge.Depth=1", new() { Unabsorbed = true }).Warning
        );
        Assert.Contains("the model has 0.5", Given("zpo", "zpo.Redshift=0.5", new() { Redshift = 0.1 }).Warning);
        Assert.Contains("no continuum under gaussian", Given("ga", Line, new() { Components = ["*"] }).Warning);
    }

    [Theory]
    [InlineData("tbabs*po", "tbabs.NH=-1", "", "outside its limits")]
    [InlineData("po", "po.Indx=1", "", "Did you mean 'powerlaw.Index'")]
    [InlineData("spline{4}", "", "", "its knots need places")]
    [InlineData("template", "", "", "no flux")]
    [InlineData("tbabs*po", "", "tbabs", "'tbabs' has no flux of its own")]
    [InlineData("tbabs*po", "", "bb", "no component 'bb'")]
    [InlineData("cflux*po", "po.Norm=0", "", "not a finite number")]
    public void AFaultIsNamed(string expression, string values, string component, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .ThrowsAny<Exception>(() =>
                    Given(expression, values, new() { Components = component == "" ? [] : [component] })
                )
                .Message
        );

    private static FluxResult Given(string expression, string values, FluxOptions options) =>
        Flux.Of(expression, ModelCase.Parse(values), options).Single();
}
