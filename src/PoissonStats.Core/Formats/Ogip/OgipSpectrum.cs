using PoissonStats.Common;
using PoissonStats.Formats.Fits;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Ogip;

/// <summary>One spectrum (OGIP 92-007): a type I table, or a row of a type II table.</summary>
internal sealed class OgipSpectrum
{
    /// <summary>The most channels in all rows of a type II table.</summary>
    public const int MaxTotalChannels = 10_000_000;

    public const int MaxSpectra = 100_000;

    private static readonly (string Column, string Scaling)[] AllSideBands =
    [
        ("BACKGROUND_UP", "BACKSCUP"),
        ("BACKGROUND_DOWN", "BACKSCDN"),
    ];

    private readonly FitsColumn values;
    private double[]? listedChannels;

    private OgipSpectrum(FitsUnit unit, int? row)
    {
        Unit = unit;
        Row = row;
        values = ValueColumn(unit.Table)!;
        Length = row is null ? unit.Table.Rows : values.Length(row.Value);
        EnergyGrid.RequireSize(Length, Place);
    }

    public FitsUnit Unit { get; }

    /// <summary>The row of a type II table, from 0.</summary>
    public int? Row { get; }

    /// <summary>The number of channels.</summary>
    public int Length { get; }

    public string Place => Row is null ? Unit.File.Path : $"{Unit.File.Path}, row {Row + 1}";

    public bool IsRate => values.Name.Equals("RATE", StringComparison.OrdinalIgnoreCase);

    public string ValueName => values.Name;

    public string? ValueUnit => values.Unit;

    /// <summary>DETCHANS, the number of the detector's channels, of which the spectrum may hold a part.</summary>
    public double? Detector => Setting("DETCHANS") is > 0 and double channels ? channels : null;

    /// <summary>The columns with a grating's background, each with the keyword that scales it.</summary>
    public (string Column, string Scaling)[] SideBands =>
        Array.FindAll(AllSideBands, band => Unit.Table.Find(band.Column) is not null);

    public bool IsNet => Is("HDUCLAS2", "NET");

    public bool IsPoisson => Is("POISSERR", "T") || Is("POISSERR", "1");

    /// <summary>Whether there is a STAT_ERR. As a keyword, 0 says that there is none.</summary>
    public bool HasErrors => Unit.Table.Find("STAT_ERR") is not null || Unit.Header.Number("STAT_ERR") > 0;

    public static bool IsSpectrum(FitsUnit unit) =>
        (unit.IsNamed("SPECTRUM") || unit.Header.Is("HDUCLAS1", "SPECTRUM"))
        && ValueColumn(unit.Table) is not null
        && (unit.Table.Find("CHANNEL") is not null || unit.Header.Is("HDUCLASS", "OGIP"));

    public static bool IsBackground(FitsUnit unit) => unit.Header.Is("HDUCLAS2", "BKG");

    public static List<OgipSpectrum> All(IEnumerable<FitsUnit> units)
    {
        List<OgipSpectrum> spectra = [];
        long channels = 0;
        foreach (FitsUnit unit in units)
        {
            bool typeOne = ValueColumn(unit.Table)!.IsScalar || unit.Table.Rows == 0;
            int rows = typeOne ? 1 : unit.Table.Rows;
            for (int row = 0; row < rows; row++)
            {
                var spectrum = new OgipSpectrum(unit, typeOne ? null : row);
                spectra.Add(spectrum);
                channels += spectrum.Length;
                if (channels > MaxTotalChannels || spectra.Count > MaxSpectra)
                {
                    throw new CountDataException(
                        "TooLarge",
                        $"{unit.File.Path}: the file passes the limit of {MaxSpectra} spectra and {MaxTotalChannels} "
                            + $"channels in all. Split it."
                    );
                }
            }
        }

        return spectra;
    }

    /// <summary>A value of the whole spectrum: from its row if there is such a column, else from the header.</summary>
    public string? Text(string name) =>
        Row is { } row && Unit.Table.Find(name) is { } column && column.Text(row) is { Length: > 0 } text
            ? text
            : Unit.Header.Text(name);

    /// <summary>A name that may also stand in the primary header; null for one such as UNKNOWN.</summary>
    public string? Description(string name) =>
        new[] { Text(name), Unit.File.Units[0].Header.Text(name) }.FirstOrDefault(text =>
            !InstrumentKeywords.IsPlaceholder(text)
        );

    /// <summary>The finite number in a column of the spectrum's row, if there is one.</summary>
    public double? Cell(string name) => Row is { } row ? Unit.Table.Cell(row, name) : null;

    /// <summary>An optional number of the whole spectrum: from its row, its header or the primary header.</summary>
    public double? Setting(string name) =>
        Cell(name) ?? Unit.Header.TryNumber(name) ?? Unit.File.Units[0].Header.TryNumber(name);

    public bool Is(string name, string value) => value.Equals(Text(name), StringComparison.OrdinalIgnoreCase);

    /// <summary>A value for each channel, from a column or else a keyword; null if there is neither.</summary>
    public double[]? PerChannel(string name)
    {
        FitsColumn? column = Unit.Table.Find(name);
        if (column is null)
        {
            return Unit.Header.Number(name) is { } value ? Repeat(value) : null;
        }

        if (Row is not { } row)
        {
            return column.Numbers();
        }

        if (column.IsScalar)
        {
            return Repeat(column.Numbers(row)[0]);
        }

        int length = column.Length(row);
        if (length != Length)
        {
            throw Unit.Header.Corrupt(
                $"row {row + 1} has {Plural.Of(Length, "channel")}, but {Plural.Of(length, "value")} of {name}"
            );
        }

        return column.Numbers(row);
    }

    /// <summary>As <see cref="PerChannel"/>, but also null for a keyword with the value that changes nothing.</summary>
    public double[]? PerChannelUnless(string name, double neutral) =>
        Unit.Table.Find(name) is null && Unit.Header.Number(name) == neutral ? null : PerChannel(name);

    public double[] Repeat(double value)
    {
        double[] repeated = new double[Length];
        Array.Fill(repeated, value);
        return repeated;
    }

    /// <summary>The CHANNEL column as it is, if there is one.</summary>
    public double[]? ListedChannels()
    {
        listedChannels ??= Unit.Table.Find("CHANNEL") is null ? null : PerChannel("CHANNEL");
        return listedChannels;
    }

    public double[] ChannelNumbers()
    {
        double[] numbers = ListedChannels() ?? [.. Enumerable.Range(1, Length).Select(number => (double)number)];
        for (int i = 0; i < numbers.Length; i++)
        {
            if (!double.IsFinite(numbers[i]) || (i > 0 && numbers[i] <= numbers[i - 1]))
            {
                throw new CountDataException(
                    "ChannelMismatch",
                    $"{Place}: the channel numbers must rise, but entry {i + 1} is {numbers[i]}. "
                        + $"Sort the table by CHANNEL."
                );
            }
        }

        return numbers;
    }

    /// <summary>The longest exposure of any channel in seconds, if the file gives one above 0.</summary>
    public double? Exposure()
    {
        bool varies = Unit.Table.Find("EXPOSURE") is { } column && (Row is null || !column.IsScalar);
        double longest = varies
            ? PerChannel("EXPOSURE")!.Where(double.IsFinite).DefaultIfEmpty().Max()
            : (Unit.Table.Find("EXPOSURE") is null ? Unit.Header.Number("EXPOSURE") : Cell("EXPOSURE")) ?? 0;
        return longest > 0 ? longest : null;
    }

    public bool IsFlaggedAsBad() =>
        PerChannel("QUALITY") is { } flags && !Array.Exists(flags, SpectrumChannels.IsUsable);

    /// <summary>A column in the unit of the spectrum's values, as counts.</summary>
    public double[] InCounts(string name, double[] exposure, Predicate<int> inUse) =>
        Defined(name, IsRate ? Columnwise.Product(PerChannel(name)!, exposure) : PerChannel(name)!, inUse);

    /// <summary>
    /// The numbers of a column, with 0 for the undefined ones, which only channels not in use may be.
    /// </summary>
    public double[] Defined(string name, double[] numbers, Predicate<int> inUse)
    {
        for (int i = 0; i < numbers.Length; i++)
        {
            if (double.IsFinite(numbers[i]))
            {
                continue;
            }

            if (inUse(i))
            {
                throw new CountDataException(
                    "NotANumber",
                    $"{Place}: {name} is undefined in channel {ChannelNumbers()[i]}. "
                        + $"Flag the channel as bad in QUALITY."
                );
            }

            numbers[i] = 0;
        }

        return numbers;
    }

    // Where there are both, HDUCLAS3 says which of them STAT_ERR goes with.
    private static FitsColumn? ValueColumn(FitsTable table) =>
        (table.Header.Is("HDUCLAS3", "RATE") ? table.Find("RATE") : null) ?? table.Find("COUNTS") ?? table.Find("RATE");
}
