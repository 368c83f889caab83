namespace PoissonStats.Tests;

/// <summary>Makes the simulated spectrum in module/samples: wabs × powerlaw seen by an invented CCD.</summary>
internal static class SampleSpectrum
{
    public const double Column = 0.2,
        Index = 1.8,
        Norm = 5e-4,
        Exposure = 20_000;

    private const int Channels = 245;
    private const double Start = 0.2,
        Step = 0.04,
        BackgroundRegion = 10,
        BackgroundPerChannel = 12;

    private static readonly double[] Numbers = [.. Enumerable.Range(1, Channels).Select(number => (double)number)];
    private static readonly double[] Low = [.. Numbers.Select(number => Start + (Step * (number - 1)))];
    private static readonly double[] High = [.. Numbers.Select(number => Start + (Step * number))];

    private static readonly (string, object)[] Label =
    [
        ("TELESCOP", "SIMULATED"),
        ("INSTRUME", "CCD"),
        ("FILTER", "NONE"),
        ("COMMENT", "Simulated for the PoissonStats samples. Not an observation."),
    ];

    public static Dictionary<string, byte[]> Files()
    {
        double[] energy = [.. Low.Select(low => low + (Step / 2))];
        double[] area = [.. energy.Select(e => Math.Round(600 * Math.Exp((-0.25 / (e * e)) - (e * e / 50)), 2))];
        (int First, double[] Values)[] lines = [.. energy.Select((e, row) => Line(row, e))];
        double[] means = [.. energy.Select(_ => BackgroundPerChannel / BackgroundRegion)];
        for (int e = 0; e < Channels; e++)
        {
            double photons = Norm * (Math.Pow(High[e], 1 - Index) - Math.Pow(Low[e], 1 - Index)) / (1 - Index);
            double detected =
                photons * Math.Exp(-Column * PhotoelectricAbsorption.UnitDepth(energy[e])) * area[e] * Exposure;
            for (int i = 0; i < lines[e].Values.Length; i++)
            {
                means[lines[e].First + i] += detected * lines[e].Values[i];
            }
        }

        var random = new RandomStream(1);
        return new()
        {
            ["source.pha"] = Spectrum(
                [.. means.Select(mean => Sampling.Poisson(random, mean))],
                ("RESPFILE", "source.rmf"),
                ("ANCRFILE", "source.arf"),
                ("BACKFILE", "source_bkg.pha"),
                ("SIMMODEL", FormattableString.Invariant($"wabs*powerlaw: NH {Column}, Index {Index}, Norm {Norm}"))
            ),
            ["source_bkg.pha"] = Spectrum(
                [.. means.Select(_ => Sampling.Poisson(random, BackgroundPerChannel))],
                ("HDUCLAS2", "BKG"),
                ("BACKSCAL", BackgroundRegion)
            ),
            ["blackbody.pha"] = Spectrum(
                BlackBody(energy, area, lines),
                ("RESPFILE", "source.rmf"),
                ("ANCRFILE", "source.arf"),
                ("SIMMODEL", "bbody: KT 0.6, 150 counts expected")
            ),
            ["source.rmf"] = Response(lines),
            ["source.arf"] = new FitsWriter(Label)
                .Table(
                    "SPECRESP",
                    [.. Edges("ENERG_LO", "ENERG_HI"), FitsField.Of("SPECRESP", "E", area, "cm**2")],
                    Class("SPECRESP", "1.1.0")
                )
                .Bytes,
        };
    }

    private static double[] BlackBody(double[] energy, double[] area, (int First, double[] Values)[] lines)
    {
        double[] means = new double[Channels];
        for (int e = 0; e < Channels; e++)
        {
            Spans.AddScaled(
                means.AsSpan(lines[e].First, lines[e].Values.Length),
                area[e] * energy[e] * energy[e] / (Math.Exp(energy[e] / 0.6) - 1),
                lines[e].Values
            );
        }

        var random = new RandomStream(2);
        double scale = 150 / means.Sum();
        return [.. means.Select(mean => Sampling.Poisson(random, scale * mean))];
    }

    // A Gaussian of σ = 50 eV at 1 keV, cut at 4σ.
    private static (int First, double[] Values) Line(int row, double energy)
    {
        double sigma = 0.05 * Math.Pow(energy, 0.3) / Step;
        int reach = (int)Math.Ceiling(4 * sigma),
            first = Math.Max(0, row - reach),
            last = Math.Min(Channels - 1, row + reach);
        return (
            first,
            [
                .. Enumerable
                    .Range(first, last - first + 1)
                    .Select(c =>
                        Math.Round(Math.Exp(-0.5 * Math.Pow((c - row) / sigma, 2)) / (sigma * Math.Sqrt(Math.Tau)), 6)
                    ),
            ]
        );
    }

    private static FitsField[] Edges(string low, string high) =>
        [FitsField.Of(low, "E", Low, "keV"), FitsField.Of(high, "E", High, "keV")];

    private static (string, object)[] Class(string kind, string version) =>
        [
            .. Label,
            ("HDUCLASS", "OGIP"),
            ("HDUCLAS1", "RESPONSE"),
            ("HDUCLAS2", kind),
            ("HDUVERS", version),
            ("CHANTYPE", "PI"),
            ("DETCHANS", Channels),
        ];

    private static byte[] Response((int First, double[] Values)[] lines) =>
        new FitsWriter(Label)
            .Table(
                "MATRIX",
                [
                    .. Edges("ENERG_LO", "ENERG_HI"),
                    FitsField.Of("N_GRP", "I", [.. lines.Select(_ => 1.0)]),
                    FitsField.Of("F_CHAN", "I", [.. lines.Select(line => line.First + 1.0)]),
                    FitsField.Of("N_CHAN", "I", [.. lines.Select(line => (double)line.Values.Length)]),
                    new("MATRIX", "PE", [.. lines.Select(line => line.Values)]),
                ],
                [.. Class("RSP_MATRIX", "1.3.0"), ("HDUCLAS3", "REDIST"), ("TLMIN4", 1), ("TLMAX4", Channels)]
            )
            .Table(
                "EBOUNDS",
                [FitsField.Of("CHANNEL", "I", Numbers), .. Edges("E_MIN", "E_MAX")],
                Class("EBOUNDS", "1.2.0")
            )
            .Bytes;

    private static byte[] Spectrum(double[] counts, params (string, object)[] keywords) =>
        new FitsWriter(Label)
            .Table(
                "SPECTRUM",
                [FitsField.Of("CHANNEL", "I", Numbers), FitsField.Of("COUNTS", "J", counts, "count")],
                [
                    .. Class("TOTAL", "1.2.1"),
                    ("HDUCLAS1", "SPECTRUM"),
                    ("HDUCLAS3", "COUNT"),
                    ("TLMIN1", 1),
                    ("TLMAX1", Channels),
                    ("EXPOSURE", Exposure),
                    ("POISSERR", true),
                    ("SYS_ERR", 0),
                    ("QUALITY", 0),
                    ("GROUPING", 0),
                    ("AREASCAL", 1),
                    ("BACKSCAL", 1),
                    ("CORRSCAL", 0),
                    ("RESPFILE", "none"),
                    ("ANCRFILE", "none"),
                    ("BACKFILE", "none"),
                    ("CORRFILE", "none"),
                    .. keywords,
                ]
            )
            .Bytes;
}
