namespace PoissonStats.Calibration;

/// <summary>How a drawn spectrum reaches the test.</summary>
internal enum Form
{
    /// <summary>Fitted by the default statistic.</summary>
    Fit,

    /// <summary>Fitted without bias, and then only the counts, the model and the number of parameters are kept.</summary>
    Table,

    /// <summary>The background is an estimate with Gaussian errors of 10%, fitted by PGStat.</summary>
    BackgroundErrors,

    /// <summary>Values with Gaussian errors, fitted by χ².</summary>
    Values,

    /// <summary>The first of three spectra that were fitted with a shared NH and index.</summary>
    Joint,
}

/// <summary>An absorbed power law (NH 0.3, index 1.8) through an instrument, with a background that has lines.</summary>
/// <param name="Counts">The source's expected counts.</param>
/// <param name="Alpha">The source region over the background region; 0 without a background.</param>
/// <param name="Background">The background's counts in the source region over the source's.</param>
/// <param name="Grouping">The least counts of a bin; 0 leaves the channels.</param>
internal sealed record Scene(
    Instrument Instrument,
    double Counts,
    double Alpha = 0,
    double Background = 0,
    double Grouping = 0,
    Form Form = Form.Fit
)
{
    public const string Model = "wabs*powerlaw";
    public const double Column = 0.3,
        Index = 1.8;

    private readonly double[] background = Alpha == 0 ? [] : Instrument.Background(Counts * Background / Alpha);

    public double[] Truth { get; init; } = Instrument.Counts(Model, [Column, 1, Index, 1], Counts);

    public double Norm { get; } = Counts / Instrument.Fold(Model, [Column, 1, Index, 1]).Sum();

    /// <summary>Draws a factor of mean 1 for each channel, where the true means scatter.</summary>
    public Func<RandomStream, double>? Scatter { get; init; }

    public string Expression { get; init; } = Model;

    public FitOptions Options { get; init; } = new();

    /// <summary>The true values of the parameters.</summary>
    public Dictionary<string, double> Values =>
        new()
        {
            ["wabs.NH"] = Column,
            ["powerlaw.Norm"] = Norm,
            ["powerlaw.Index"] = Index,
        };

    public long Seed =>
        Seeds.FromCounts([Instrument.Spectrum.Bins, Counts, Alpha, Background, Grouping, (int)Form, Truth[0]]);

    /// <summary>The same scene, with fits that start at the truth and so skip the search for a start.</summary>
    public Scene FromTruth() => this with { Options = Options with { Start = Values } };

    /// <summary>The same scene with NH free to be negative, so that no fit ends at a limit.</summary>
    public Scene WithFreeColumn() =>
        this with
        {
            Options = Options with { Limit = new Dictionary<string, (double, double)> { ["wabs.NH"] = (-10, 1e5) } },
        };

    /// <summary>The variance of each channel's net counts.</summary>
    public double[] Variance() =>
        [.. Truth.Select((mean, i) => mean + (Alpha == 0 ? 0 : Alpha * (1 + Alpha) * background[i]))];

    /// <summary>Draws, fits and judges.</summary>
    public CombinedResult Judge(RandomStream random, CombinedOptions? options = null) =>
        CombinedTest.Run(Fitted(random), (options ?? new()) with { FreeParameters = FreeParameters });

    public CountData Draw(RandomStream random)
    {
        double[] source = Scatter is null ? Truth : Array.ConvertAll(Truth, mean => mean * Scatter(random));

        if (Form == Form.Values)
        {
            double[] errors = Array.ConvertAll(Truth, mean => Math.Sqrt(mean + 1));
            return Instrument.Observe(
                new([.. source.Zip(errors, (mean, error) => mean + (error * random.NextNormal()))]) { Error = errors }
            );
        }

        var draw = new CountData([
            .. source.Select((mean, i) => Sampling.Poisson(random, mean + (Alpha == 0 ? 0 : Alpha * background[i]))),
        ]);
        if (Alpha > 0)
        {
            bool modelled = Form == Form.BackgroundErrors;
            draw = draw with
            {
                BackgroundCounts = Array.ConvertAll(background, mean =>
                    modelled ? mean * (1 + (0.1 * random.NextNormal())) : Sampling.Poisson(random, mean)
                ),
                BackgroundError = modelled ? Array.ConvertAll(background, mean => 0.1 * mean) : null,
                BackgroundScale = Array.ConvertAll(background, _ => Alpha),
            };
        }

        return Instrument.Observe(draw, Grouping);
    }

    /// <summary>Draws and fits. A table has to be judged with <see cref="FreeParameters"/>.</summary>
    public CountData Fitted(RandomStream random)
    {
        if (Form == Form.Joint)
        {
            return FittedJointly(random, 3).Datasets()[0];
        }

        FitOptions options = Form == Form.Table ? Options with { FitStatistic = FitStatistic.ShiftedPoisson } : Options;
        CountData data = new CountFitter(Expression, options).Fit(Draw(random)).Datasets()[0];
        return Form == Form.Table ? data with { Fit = null, Response = null } : data;
    }

    /// <summary>Fits several spectra together. The first may be drawn from another scene.</summary>
    public CountFit FittedJointly(RandomStream random, int spectra, Scene? first = null) =>
        new CountFitter(Expression, Options with { Global = ["wabs.NH", "powerlaw.Index"] }).Fit([
            .. Enumerable.Range(0, spectra).Select(i => (i == 0 ? first ?? this : this).Draw(random)),
        ]);

    public int FreeParameters => new ModelExpression(Expression).Parameters.Count(own => own.FrozenAt is null);

    public override string ToString()
    {
        string back = Alpha == 0 ? "" : FormattableString.Invariant($"; α {Alpha}; background ×{Background}");
        string groups = Grouping == 0 ? "" : FormattableString.Invariant($"; groups of {Grouping}");
        return FormattableString.Invariant(
            $"{Instrument.Name}; {Counts} counts{back}{groups}{(Form == Form.Fit ? "" : $"; {Form}")}"
        );
    }
}
