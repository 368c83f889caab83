namespace PoissonStats.Calibration;

/// <summary>The interval on the systematic fraction, and the search for the one bad group.</summary>
internal static class Systematics
{
    private const int Groups = 40;

    public static Section Coverage =>
        new("scatter", "Coverage of the 90% interval of `Measure-Overdispersion`.", () =>
            (
                (Scenario[])
                    [
                        new(Shape.PowerLaw, 300, 3, 2, 0.25),
                        new(Shape.PowerLaw, 300, 10, 2, 0.2),
                        new(Shape.PowerLaw, 300, 100, 2, 0.05),
                        new(Shape.PowerLaw, 300, 1000, 2, 0.02),
                        new(Shape.PowerLaw, 300, 1000, 2, 0.1),
                    ]
            ).SelectMany(Cover)
        );

    public static Section BadGroup =>
        new(
            "groups",
            "`Measure-SimultaneousFit` at 1% on 40 groups. The first has the missed line of `power`, a scatter "
                + "that doubles its variance, or no fault.",
            () =>
                (
                    (Scenario[])
                        [
                            new(Shape.MissedLine, 100, 3, 2),
                            new(Shape.MissedLine, 100, 100, 2),
                            new(Shape.PowerLaw, 100, 3, 2, 0.58),
                            new(Shape.PowerLaw, 100, 100, 2, 0.1),
                            new(Shape.PowerLaw, 100, 3, 2),
                            new(Shape.PowerLaw, 100, 100, 2),
                        ]
                ).SelectMany(Name)
        );

    private static Row[] Cover(Scenario cell)
    {
        var draws = new FittedDraws(cell);
        return Row.Measure("scatter", cell, ["Covered"], 5000, random =>
        {
            OverdispersionResult result = Overdispersion.Measure(draws.Next(random)!);
            return
            [
                Section.Event(
                    result.SystematicFractionLower <= cell.Scatter && !(result.SystematicFractionUpper < cell.Scatter)
                ),
            ];
        });
    }

    private static Row[] Name(Scenario cell)
    {
        FittedDraws first = new(cell),
            others = new(cell with { Shape = Shape.PowerLaw, Scatter = 0 });
        return Row.Measure(
            "groups",
            cell,
            ["Names the first group", "Names another", "Overall p under 1%"],
            2000,
            random =>
            {
                SimultaneousFitResult result = SimultaneousFit.Measure([
                    .. Enumerable
                        .Range(0, Groups)
                        .Select(g => (g == 0 ? first : others).Next(random)! with { Name = $"{g}", Group = $"{g}" }),
                ]);
                return
                [
                    Section.Event(result.FailedGroups.Contains("0")),
                    Section.Event(result.FailedGroups.Any(name => name != "0")),
                    Section.Event(result.PValue < 0.01),
                ];
            }
        );
    }
}
