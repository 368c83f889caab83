namespace PoissonStats.Calibration;

/// <summary>False alarms and power of the goodness-of-fit methods.</summary>
internal static class CashGrid
{
    public const string Default = "Calibrated";

    private static readonly double[] Means = [0.01, 0.1, 1, 10, 100, 1000];

    // Likelihood is left out, being Chi2 by another name.
    private static readonly Chi2Method[] Chi2Methods =
    [
        Chi2Method.ModifiedGamma,
        Chi2Method.ModifiedPearson,
        Chi2Method.Gamma,
        Chi2Method.Pearson,
        Chi2Method.Neyman,
    ];
    private static readonly string[] Methods =
    [
        Default,
        "Legendre",
        "Kaastra",
        "Chi2",
        .. Chi2Methods.Select(method => $"{method}"),
    ];

    public static Section FalseAlarms =>
        new(
            "alarms",
            "False alarms of each method of `Get-CashStatistic` and `Get-Chi2Statistic`. Calibrated knows the "
                + "fit's gradient; Legendre is the same on a table, which does not. Chi2 is χ² on C.",
            () => Grid().SelectMany(cell => Measure("alarms", cell, 10_000))
        );

    public static Section Simulated =>
        new("simulation", "False alarms of `Get-CashStatistic -Method Simulation`, with 99 draws.", () =>
            (
                (Scenario[])
                    [
                        new(Shape.PowerLaw, 10, 1, 1),
                        new(Shape.PowerLaw, 30, 1, 0),
                        new(Shape.PowerLaw, 30, 1000, 5),
                        new(Shape.PowerLaw, 100, 0.1, 2),
                        new(Shape.PowerLaw, 100, 1, 2),
                        new(Shape.PowerLaw, 100, 10, 2),
                    ]
            ).SelectMany(cell => Measure("simulation", cell, 2000, simulate: true))
        );

    public static Section Power =>
        new(
            "power",
            "The power of all those methods. With n counts per bin, the true slope is steeper by 0.5√(3/n) and "
                + "only the norm is fitted, or a line at x = 6.4 with sigma 0.2 and 2√(3/n) times the continuum's "
                + "height is missed.",
            () =>
                (
                    from mean in (double[])[0.1, 0.3, 3, 100]
                    from cell in (Scenario[])[new(Shape.WrongSlope, 100, mean, 1), new(Shape.MissedLine, 100, mean, 2)]
                    select Measure("power", cell, 2000).Concat(Measure("power", cell, 300, simulate: true))
                ).SelectMany(rows => rows)
        );

    public static Section ResidualTests =>
        new(
            "residuals",
            "False alarms of the three tests of `Measure-CountResidual`, and their power on the wrong models of `power`.",
            () =>
                (
                    from mean in (double[])[0.3, 3, 100]
                    from shape in (Shape[])[Shape.PowerLaw, Shape.WrongSlope, Shape.MissedLine]
                    select new Scenario(shape, 100, mean, shape == Shape.WrongSlope ? 1 : 2)
                ).SelectMany(TestResiduals)
        );

    public static Row[] Measure(string section, Scenario cell, int trials, bool simulate = false)
    {
        var draws = new FittedDraws(cell);
        string[] methods = simulate ? ["Simulation"] : Methods;
        return Row.Measure(section, cell, methods, trials, random => draws.Next(random) switch
            {
                null => [.. methods.Select(_ => Outcome.Unjudged)],
                var data when simulate => [Cash(data, CashMethod.Simulation, random)],
                var data =>
                [
                    Cash(data, CashMethod.Calibrated),
                    Cash(data with { Fit = null }, CashMethod.Calibrated),
                    Cash(data, CashMethod.Kaastra),
                    Cash(data, CashMethod.Chi2),
                    .. Chi2Methods.Select(method => Chi2(data, method)),
                ],
            });

        Outcome Cash(CountData data, CashMethod method, RandomStream? random = null) =>
            Section.Try(() =>
            {
                CashResult result = CashTest.Run(
                    data,
                    new()
                    {
                        Method = method,
                        FreeParameters = cell.Parameters,
                        Threads = 1,
                        Simulations = 99,
                        Seed = (long?)(random?.NextDouble() * 1e15),
                    }
                );
                return Section.Alarm(result.PValue, result.Warning);
            });
    }

    private static Outcome Chi2(CountData data, Chi2Method method) =>
        Section.Try(() =>
        {
            Chi2Result result = Chi2Test.Run(data, method);
            return Section.Alarm(result.PValue, result.Warning);
        });

    private static Row[] TestResiduals(Scenario cell)
    {
        var draws = new FittedDraws(cell);
        return Row.Measure("residuals", cell, ["KS", "AD", "Runs"], 2000, random =>
        {
            ResidualSummary result = Residuals.Measure(draws.Next(random)!);
            double[] pValues = [result.KSPValue, result.ADPValue, result.RunsPValue];
            return Array.ConvertAll(pValues, p => Section.Alarm(p, result.Warning));
        });
    }

    // Long spectra cost the most and vary the least, so they get fewer cells.
    private static IEnumerable<Scenario> Grid() =>
        (
            from bins in (int[])[10, 30, 100, 300]
            from mean in Means
            from parameters in (int[])[0, 1, 2, 5]
            select new Scenario(Shape.PowerLaw, bins, mean, parameters)
        )
            .Concat(Means.Select(mean => new Scenario(Shape.PowerLaw, 1000, mean, 3)))
            .Concat(Means[1..^1].Select(mean => new Scenario(Shape.PowerLaw, 3000, mean, 4)))
            .Concat([
                new(Shape.PowerLaw, 10_000, 0.01, 2),
                new(Shape.PowerLaw, 10_000, 1000, 0),
                new(Shape.Flat, 300, 0.1, 1),
                new(Shape.Flat, 300, 1, 1),
                new(Shape.Flat, 3000, 0.01, 1),
            ]);
}
