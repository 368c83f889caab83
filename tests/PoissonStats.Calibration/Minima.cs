namespace PoissonStats.Calibration;

/// <summary>Whether the fitter finds the deepest minimum, and whether it converges where a line is absent.</summary>
internal static class Minima
{
    private const double Tolerance = 0.1;

    // The middle, in the logarithm, of the range of counts.
    private const double TypicalCounts = 20_000;

    public static Section Deepest =>
        new(
            "minimum",
            "Fits without starts whose C is at most 0.1 above the minimum reached from the truth. Each model is "
                + "under `wabs`, with random values and 2,000 to 200,000 counts through Sample.",
            () =>
                FitFamily.All.SelectMany(
                    (family, i) =>
                        Measure("minimum", family.Name, 8, 63, i, random =>
                            FindsMinimum(family, Instrument.Sample, random)
                        )
                )
        );

    public static Section AbsentLines =>
        new(
            "absent-line",
            "Fits that converge when such spectra lack the free line of their model, without starts or started "
                + "at 6.4 keV.",
            () =>
                FitFamily.WithoutTheirLine.SelectMany(
                    (family, i) =>
                        Measure("absent-line", family.Name, 7, 125, i, random =>
                                Converges(family, started: false, random)
                            )
                            .Concat(
                                Measure(
                                    "absent-line",
                                    $"{family.Name} started",
                                    7,
                                    125,
                                    i + FitFamily.WithoutTheirLine.Length,
                                    random => Converges(family, started: true, random)
                                )
                            )
                )
        );

    /// <summary>The statistic at the minimum that the minimiser alone reaches from the true values.</summary>
    public static double FromTruth(string expression, double[] truth, CountData data)
    {
        var plan = new ParameterPlan(expression, new());
        FitTarget target = FitInput.Prepare(data, plan, 0, 0);
        ParameterBox box = plan.Box(0, target.Folding.Axis, target.Folding.Axis);
        var problem = new FitProblem(data.Name, [target], box, [], box.Where(j => box.Free[j]));
        FitPoint start = problem.Evaluate([.. truth.Select((value, j) => box.Clamp(j, value))]);
        return new Minimizer(problem, box, problem.Columns, CancellationToken.None).Run(start).Statistic;
    }

    private static Outcome FindsMinimum(FitFamily family, Instrument instrument, RandomStream random)
    {
        (double[] truth, CountData data) = family.Draw(instrument, random);
        CountFit fit = new CountFitter(family.Expression).Fit(data);
        return Describe(fit, fit.Statistic <= FromTruth(family.Expression, truth, data) + Tolerance);
    }

    private static Outcome Converges(FitFamily family, bool started, RandomStream random)
    {
        Dictionary<string, double> start = started ? new() { ["gaussian.Center"] = 6.4, ["gaussian.Sigma"] = 0.1 } : [];
        CountFit fit = new CountFitter(family.Expression, new() { Start = start }).Fit(
            family.Draw(Instrument.Sample, random).Data
        );
        return Describe(fit, fit.Converged);
    }

    private static Outcome Describe(CountFit fit, bool hit) =>
        Section.Event(hit) | (fit.Warning is null ? 0 : Outcome.Warned) | (fit.Converged ? 0 : Outcome.Unjudged);

    // The families share a cell, and so its seed; each takes a stream of its own from it.
    private static Row[] Measure(
        string section,
        string name,
        int parameters,
        int trials,
        int family,
        Func<RandomStream, Outcome> trial
    )
    {
        int bins = Instrument.Sample.Spectrum.Bins;
        var cell = new Scenario(Shape.PowerLaw, bins, Math.Round(TypicalCounts / bins), parameters);
        return Row.Measure(section, cell, [name], trials, random =>
            [Section.Try(() => trial(new RandomStream((long)(random.NextDouble() * 1e15), family)))]
        );
    }
}
