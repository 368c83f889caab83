using PoissonStats.Common;
using PoissonStats.Formats.Fits;

namespace PoissonStats.Formats.Ogip;

/// <summary>One spectrum (OGIP 92-007): a type I table, or a row of a type II table.</summary>
internal sealed class OgipSpectrum
{
    /// <summary>The most channels in all rows of a type II table.</summary>
    public const int MaxTotalChannels = 10_000_000;

    public const int MaxSpectra = 100_000;

    private readonly FitsColumn values;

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
        Row is { } row && Unit.Table.Find(name) is { } column ? column.Text(row) : Unit.Header.Text(name);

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

    public double[] Repeat(double value) => [.. Enumerable.Repeat(value, Length)];

    public double[] ChannelNumbers()
    {
        double[] numbers = Unit.Table.Find("CHANNEL") is null
            ? [.. Enumerable.Range(1, Length).Select(number => (double)number)]
            : PerChannel("CHANNEL")!;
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

    /// <summary>The exposure in seconds, if the file gives one above 0.</summary>
    public double? Exposure()
    {
        double? exposure = PerChannel("EXPOSURE")?[0];
        return exposure is > 0 and < double.PositiveInfinity ? exposure : null;
    }

    /// <summary>
    /// A column in the unit of the spectrum's values, as counts. Channels not in use may be undefined, and then give 0.
    /// </summary>
    public double[] InCounts(string name, double[] exposure, Predicate<int> inUse)
    {
        double[] counts = PerChannel(name)!;
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] *= IsRate ? exposure[i] : 1;
            if (double.IsFinite(counts[i]))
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

            counts[i] = 0;
        }

        return counts;
    }

    /// <summary>
    /// Where each channel is among those of a response or background: by position if they are as many, else by number.
    /// </summary>
    public int[] PositionsIn(double[] numbers, FileReference other)
    {
        if (numbers.Length == Length)
        {
            return [.. Enumerable.Range(0, Length)];
        }

        // Without DETCHANS, the spectrum of a smaller detector would pass for a part of this one.
        double detector = Unit.Header.Number("DETCHANS") ?? numbers.Length;
        double[] own = ChannelNumbers();
        int[] positions = Array.ConvertAll(own, number => Array.BinarySearch(numbers, number));
        if (detector != numbers.Length || positions.Min() < 0)
        {
            string declared = Unit.Header.Text("DETCHANS") ?? "absent";
            throw new CountDataException(
                "ChannelMismatch",
                $"{Place}: its {Plural.Of(Length, "channel")} ({own[0]} to {own[^1]}; DETCHANS is {declared}) "
                    + $"cannot be matched to the {numbers.Length} ({numbers[0]} to {numbers[^1]}) of {other}. "
                    + $"Use the files made for this spectrum."
            );
        }

        return positions;
    }

    private static FitsColumn? ValueColumn(FitsTable table) => table.Find("COUNTS") ?? table.Find("RATE");
}
