namespace PoissonStats.Calibration;

/// <summary>A model with several components, and the ranges from which its true values are drawn.</summary>
/// <param name="Name">Its column in the report.</param>
/// <param name="Expression">The model.</param>
/// <param name="Values">Draws its values. In place of each norm stands that component's share of the counts.</param>
internal sealed record FitFamily(string Name, string Expression, Func<FitFamily.Ranges, double[]> Values)
{
    public static FitFamily[] All { get; } =
    [
        new("powerlaw+bbody", "wabs*(powerlaw+bbody)", r => [r.Column, 1, r.Index, 1, r.Log(0.1, 1), r.Log(0.1, 2)]),
        new("bbody+bbody", "wabs*(bbody+bbody)", r => [r.Column, 1, r.Log(0.1, 0.6), r.Log(0.2, 5), r.Log(0.8, 3)]),
        new("bknpower", "wabs*bknpower", r => [r.Column, 1, r.Even(0.8, 2), r.Log(1, 6), r.Even(1.5, 3.5)]),
        new("powerlaw+powerlaw", "wabs*(powerlaw+powerlaw)", r =>
            [r.Column, 1, r.Even(0.5, 1.8), 1, r.Log(0.2, 2), r.Even(2.5, 4.5), 1]
        ),
        new("cutoffpl+bbody", "wabs*(cutoffpl+bbody)", r =>
            [r.Column, 1, r.Even(0.5, 2), r.Log(2, 20), 1, r.Log(0.1, 1), r.Log(0.1, 1.5)]
        ),
        new("powerlaw+gaussian", "wabs*(powerlaw+gaussian)", r => [r.Column, 1, r.Index, 1, .. r.Line]),
        new("powerlaw+2 gaussians", "wabs*(powerlaw+gaussian+gaussian)", r =>
            [r.Column, 1, r.Index, 1, .. r.Line, .. r.Line]
        ),
        new("powerlaw+bbody+gaussian", "wabs*(powerlaw+bbody+gaussian)", r =>
            [r.Column, 1, r.Index, 1, r.Log(0.1, 1), r.Log(0.1, 2), .. r.Line]
        ),
    ];

    /// <summary>Continua under a line of no counts.</summary>
    public static FitFamily[] WithoutTheirLine { get; } =
    [
        new("powerlaw+gaussian", "wabs*(powerlaw+gaussian)", r => [r.Column, 1, r.Index, 1, 0, 6.4, 0.1]),
        new("cutoffpl+gaussian", "wabs*(cutoffpl+gaussian)", r =>
            [r.Column, 1, r.Even(0.5, 2), r.Log(2, 20), 1, 0, 6.4, 0.1]
        ),
    ];

    /// <summary>Draws true values and a spectrum of 2,000 to 200,000 counts.</summary>
    public (double[] Truth, CountData Data) Draw(Instrument instrument, RandomStream random)
    {
        var ranges = new Ranges(random);
        double[] truth = Values(ranges);
        double total = ranges.Log(2e3, 2e5);
        ParameterDefinition[] parameters = new ModelExpression(Expression).Parameters;
        int[] norms = [.. Enumerable.Range(0, truth.Length).Where(j => parameters[j].IsAmplitude)];
        double shares = norms.Sum(j => truth[j]);
        foreach (int j in norms)
        {
            double[] alone = [.. truth.Select((value, k) => norms.Contains(k) ? 0 : value)];
            alone[j] = 1;
            truth[j] *= total / shares / instrument.Fold(Expression, alone).Sum();
        }

        double[] counts = new double[instrument.Spectrum.Bins];
        Sampling.Poisson(random, instrument.Fold(Expression, truth), counts);
        return (truth, instrument.Observe(new(counts)));
    }

    internal sealed class Ranges(RandomStream random)
    {
        public double Column => Log(0.02, 2);

        public double Index => Even(1.2, 2.6);

        public double[] Line => [Log(0.005, 0.08), Even(0.9, 6.7), Log(0.02, 0.3)];

        public double Even(double low, double high) => low + ((high - low) * random.NextDouble());

        public double Log(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }
}
