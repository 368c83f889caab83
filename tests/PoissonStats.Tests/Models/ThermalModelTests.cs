using System.Text.RegularExpressions;

namespace PoissonStats.Tests;

/// <summary>Black bodies, discs, bremsstrahlung and Comptonised spectra.</summary>
[Trait("Uses", "Vectors")]
public class ThermalModelTests
{
    internal static readonly ModelCase[] Cases =
    [
        new("bbodyrad", "bbodyrad.KT=0.8 bbodyrad.Norm=30"),
        new("zbbody", "zbbody.KT=1.4 zbbody.Norm=0.002", "zbbody.Redshift=0.5"),
        new("diskbb", "diskbb.Tin=1.1 diskbb.Norm=400"),
        new("diskpbb", "diskpbb.Tin=1.6 diskpbb.p=0.6 diskpbb.Norm=20"),
        new("bremss", "bremss.KT=5 bremss.Norm=0.01"),
        new("zbremss", "zbremss.KT=9 zbremss.Norm=0.01", "zbremss.Redshift=0.3"),
        new("nthcomp", "nthcomp.Gamma=1.9 nthcomp.kT_e=3 nthcomp.Norm=0.2"),
        new("comptt", "comptt.T0=0.4 comptt.KT=3 comptt.taup=5 comptt.Norm=0.1") { Range = (0.3, 30) },
    ];

    private static readonly ModelCase[] Variants =
    [
        new(
            "nthcomp",
            "nthcomp.Gamma=1.6 nthcomp.kT_e=40 nthcomp.Norm=0.2",
            "nthcomp.kT_bb=0.7 nthcomp.inp_type=1 nthcomp.Redshift=0.2"
        )
        {
            Range = (1, 600),
        },
        new("comptt", "comptt.T0=0.2 comptt.KT=30 comptt.taup=2 comptt.Norm=0.1", "comptt.approx=2 comptt.Redshift=0.3")
        {
            Range = (0.5, 200),
        },
        new(
            "wabs*(diskbb+powerlaw)",
            "wabs.NH=0.5 diskbb.Tin=0.9 diskbb.Norm=300 powerlaw.Index=2.2 powerlaw.Norm=0.4"
        ),
        new(
            "wabs*(diskbb+nthcomp)",
            "wabs.NH=0.3 diskbb.Tin=0.6 diskbb.Norm=900 nthcomp.Gamma=1.7 nthcomp.kT_e=5 nthcomp.Norm=0.4"
        )
        {
            Range = (0.3, 40),
        },
        new(
            "wabs*(bbodyrad+comptt)",
            "wabs.NH=0.2 bbodyrad.KT=1.2 bbodyrad.Norm=100 comptt.T0=0.2 comptt.KT=4 comptt.taup=5 comptt.Norm=0.2"
        )
        {
            Range = (0.3, 40),
        },
    ];

    private static readonly ModelCase[] All = [.. Cases, .. Variants];

    public static TheoryData<int> Numbers => [.. Enumerable.Range(0, All.Length)];

    public static TheoryData<string> Names => [.. Cases.Select(model => model.Expression)];

    [Theory]
    [MemberData(nameof(Numbers))]
    public void DerivativesMatchDifferences(int number) => All[number].CheckDerivatives();

    [Theory]
    [MemberData(nameof(Numbers))]
    public void ItsOwnSpectrumIsRecoveredWithoutStarts(int number) => All[number].CheckRecovery();

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void ItIsAsInXspec(string name)
    {
        XspecReference.CheckParameters(name);
        XspecReference.CheckValues(name);
    }

    // The figures of docs/models.md, as the largest difference in per cent from the rows of model-values.csv.
    [SharedTheory]
    [InlineData("diskbb", "", 80, 0.08, 2)]
    [InlineData("diskpbb", "", 80, 0.55, 2)]
    [InlineData("bremss", @"^(0\.2|0\.5|1|5)$", 80, 2, 0)]
    [InlineData("bremss", "^20$", 80, 4.3, 1)]
    [InlineData("nthcomp", "^1", 80, 0.4, 1)]
    [InlineData("nthcomp", @"^2\.2 3 ", 15, 0.4, 1)]
    [InlineData("nthcomp", @"^2\.2 3 ", 30, 5, 0)]
    [InlineData("comptt", "", 80, 0.02, 2)]
    public void ItDiffersFromXspecAsStated(string name, string values, double upTo, double percent, int decimals)
    {
        var differences =
            from row in Shared.Reference("model-values.csv")
            where row["Model"] == name && Regex.IsMatch(row["Parameters"], values) && row.Number("Energy") <= upTo
            select (XspecReference.Mean(name, row["Parameters"], row.Number("Energy")) / row.Number("Xspec")) - 1;
        Assert.Equal(percent, 100 * differences.Max(Math.Abs), decimals);
    }

    // From XSPEC 12.9.1.
    [Theory]
    [InlineData("bbodyrad", "1.0", 2.1, 0.0006365606, 0.001)]
    [InlineData("zbbody", "1 0.5", 3.0, 1.831773, 0.001)]
    [InlineData("diskbb", "1", 1.2, 0.003385743, 0.001)]
    [InlineData("diskpbb", "1.5 0.6", 2.1, 0.01311691, 0.0065)]
    [InlineData("bremss", "5", 0.62, 1.50752, 0.001)]
    [InlineData("zbremss", "5 0.5", 10.5, 0.0009662584, 0.001)]
    [InlineData("nthcomp", "2.2 3 0.5 0 0", 8.0, 0.03377047, 0.001)]
    [InlineData("nthcomp", "2.5 0.3 0.02 1 0.2", 0.3, 39.49249, 0.001)]
    [InlineData("comptt", "0 0.7 3 5 1", 20.0, 0.001851602, 0.001)]
    [InlineData("comptt", "0.3 0.05 20 2 2", 4.2, 0.01222563, 0.001)]
    public void SomeValuesOfXspecHold(string name, string values, double energy, double xspec, double tolerance) =>
        Near.Relative(xspec, XspecReference.Mean(name, values, energy), tolerance);

    // The formulas in numpy and scipy, at each point of a Gauss–Legendre rule; for nthcomp, from central differences
    // with a step of 0.001 in ln E.
    [Theory]
    [InlineData("bbodyrad", "0.6", 0.2, 40, 5.260611135e-4, 1e-6)]
    [InlineData("bbodyrad", "0.6", 100, 120, 2.603979264e-72, 1e-6)]
    [InlineData("bbodyrad", "200", 0.001, 0.0011, 2.172234294e-8, 1e-7)]
    [InlineData("zbbody", "1 0.5", 0.2, 40, 1.268776178e1, 1e-7)]
    [InlineData("diskbb", "1.2", 0.2, 40, 1.927811533e-2, 1e-6)]
    [InlineData("diskbb", "1.2", 2, 2.000001, 3.161307458e-9, 1e-6)]
    [InlineData("diskbb", "1.2", 0.001, 0.002, 6.781414921e-4, 1e-6)]
    [InlineData("diskbb", "1.2", 200, 201, 1.891328483e-73, 1e-6)]
    [InlineData("diskpbb", "1.5 0.5", 0.001, 100000, 1.364656704e2, 1e-7)]
    [InlineData("diskpbb", "0.1 1", 3, 4, 6.216085668e-18, 1e-6)]
    [InlineData("bremss", "0.01", 0.5, 0.6, 3.927276218e-23, 1e-6)]
    [InlineData("bremss", "200", 0.001, 100000, 4.386336376, 1e-7)]
    [InlineData("zbremss", "5 3", 0.2, 40, 2.605131573e-1, 1e-7)]
    [InlineData("comptt", "0 0.1 50 1 1", 0.2, 40, 4.188467940e1, 1e-6)]
    [InlineData("comptt", "0 0.1 50 1 1", 900, 1000, 1.731618485e-7, 1e-6)]
    [InlineData("comptt", "0.3 0.5 500 200 2", 0.001, 100000, 3.327448103e2, 1e-6)]
    [InlineData("comptt", "0 0.1 400 0.01 2", 5, 6, 8.325924942e-1, 1e-6)]
    [InlineData("comptt", "0 0.1 100 0.05 1", 5, 6, 1.819117769e-1, 1e-6)]
    [InlineData("comptt", "0 1 2 0.2 1", 20, 21, 2.712983472e-7, 3e-5)]
    [InlineData("nthcomp", "1.7 100 0.1 0 0", 0.2, 40, 3.465680884, 3e-4)]
    [InlineData("nthcomp", "1.7 100 0.1 0 0", 50, 52, 2.613202167e-3, 3e-4)]
    [InlineData("nthcomp", "1.7 100 0.1 0 0", 500, 520, 1.748821781e-5, 3e-4)]
    [InlineData("nthcomp", "1.001 3 0.1 1 0", 10, 30, 2.534305303e1, 1e-3)]
    [InlineData("nthcomp", "2.5 0.1 0.02 1 0.2", 0.01, 0.02, 8.916357037e3, 1e-3)]
    [InlineData("nthcomp", "2.5 0.1 0.02 1 0.2", 1.5, 1.6, 2.747855366e-4, 1e-3)]
    [InlineData("nthcomp", "10 3 0.1 0 0", 5, 6, 6.029214856e-8, 2e-3)]
    [InlineData("nthcomp", "2 1000 0.001 0 2", 100, 200, 8.480761323e-4, 3e-4)]
    public void BinsHoldTheIntegralOfTheFormula(
        string name,
        string values,
        double low,
        double high,
        double photons,
        double tolerance
    )
    {
        var model = new ModelExpression(name);
        double[][] evaluated = FitCases.Evaluate(model.Root, new([low], [high]), XspecReference.InOrder(model, values));
        Near.Relative(photons, evaluated[0][0], tolerance);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryCornerOfTheLimitsIsFinite(string name)
    {
        Component component = XspecReference.Component(name);
        ParameterDefinition[] shapes = component.Parameters[..^1];
        double[] edges = [.. Enumerable.Range(-12, 33).Select(i => Math.Pow(10, i / 4.0))];
        var grid = new ModelGrid(edges[..^1], edges[1..]);
        for (int corner = 0; corner < 1 << shapes.Length; corner++)
        {
            double Limit(ParameterDefinition shape, int j) =>
                (corner >> j) % 2 == 0 ? shape.Limits.Fixed.Low : shape.Limits.Fixed.High;

            double[] values = [.. shapes.Select(Limit), 1];
            double[][] evaluated = FitCases.Evaluate(component, grid, values);
            bool isSound = evaluated.All(column => column.All(double.IsFinite)) && evaluated[0].Min() >= 0;
            Assert.True(isSound, string.Join(' ', values));
        }
    }

    [Fact]
    public void ARememberedShapeServesOnlyItsOwnComponentAndDerivatives()
    {
        static ModelGrid NewGrid() => new([1, 2], [2, 5]);
        ModelGrid shared = NewGrid();
        foreach (string name in (string[])["bbodyrad", "diskbb", "bremss"])
        {
            Component component = XspecReference.Component(name);
            using ModelBuffers valuesOnly = ModelBuffers.Rent(shared, []);
            component.Evaluate(shared, [1, 5], valuesOnly);
            foreach (
                double[] values in (double[][])
                    [
                        [1, 2],
                        [1.5, 2],
                        [1, 3],
                    ]
            )
            {
                Assert.Equal(
                    FitCases.Evaluate(component, NewGrid(), values),
                    FitCases.Evaluate(component, shared, values)
                );
            }
        }
    }

    [Theory]
    [InlineData("nthcomp", "nthcomp.inp_type=0.5", "must be 0 for a black body or 1 for a disc")]
    [InlineData("nthcomp", "nthcomp.Gamma=1", "indices from 1.0001")]
    [InlineData("comptt", "comptt.approx=-1", "negative values")]
    [InlineData("diskbb", "diskbb.Tin=0", "no meaning")]
    public void AValueWithoutMeaningIsRefused(string name, string frozen, string cause)
    {
        CountData data = FitCases.Table("constant", [100]);
        var options = new FitOptions { Freeze = ModelCase.Parse(frozen) };
        var error = Assert.ThrowsAny<ArgumentException>(() => new CountFitter(name, options).Fit(data));
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("bremss", "150", 10, "relativistic effects")]
    [InlineData("nthcomp", "2 0.5 1 0 0", 10, "hotter than its electrons")]
    [InlineData("nthcomp", "2 100 0.1 0 1", 600, "computed coarsely")]
    [InlineData("comptt", "0 5 3 4 1", 10, "hotter than its plasma")]
    [InlineData("comptt", "0 0.1 2 0.2 1", 10, "held at 10")]
    [InlineData("comptt", "0 0.1 200 0.05 1", 10, "thin plasma")]
    public void ADoubtfulUseIsPointedOut(string name, string values, double highest, string doubt)
    {
        var model = new ModelExpression(name);
        var data = new ComponentUse("", [], 0.5, highest);
        Assert.Contains(doubt, Assert.Single(model.Caveats(XspecReference.InOrder(model, values), data)));
        Assert.Empty(model.Caveats(ModelCase.ValuesOf(model, []), data));
    }

    // XSPEC's walkthrough, whose column of gas is 0, gives χ² = 40.04, kT = 5.29 and a norm of 8.308e-3.
    [SharedFact]
    public void BremsstrahlungFitsTheWalkthroughsSpectrum()
    {
        CountData data = CountDataReader.Read(Shared.Data("exosat/s54405.pha"), new() { Range = (0, 14.8) })[0];
        CountFit fit = new CountFitter("bremss").Fit(data);
        Assert.Equal(40.04, fit.Statistic, 0.1);
        Near.Relative(5.29, fit.Get("bremss.KT").Value, 0.005);
        Near.Relative(8.308e-3, fit.Get("bremss.Norm").Value, 0.005);
    }
}
