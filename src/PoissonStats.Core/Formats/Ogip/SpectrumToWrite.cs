using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Formats.Fits;

namespace PoissonStats.Formats.Ogip;

/// <summary>A dataset as a type I spectrum and its background (OGIP 92-007).</summary>
internal sealed class SpectrumToWrite
{
    private const string NoFile = "none";

    private readonly CountData data;
    private readonly SpectrumColumns columns;
    private readonly double exposure;
    private readonly SpectrumPaths paths;
    private readonly string? response;
    private readonly string? arf;
    private readonly CountData? ownBackground;

    public SpectrumToWrite(CountData data, SpectrumPaths paths, Dictionary<string, CountData?> backgrounds)
    {
        RequireWritable(data);
        this.data = data;
        this.paths = paths;
        columns = new(data);
        exposure = data.Exposure!.Value;
        (response, arf) = ResponseNames(data);
        ownBackground = BackgroundFile.WithResponse(data, backgrounds);
    }

    private bool HasOwnErrors => data.Error is not null && !ErrorColumn.RestatesCounts(data);

    private bool IsRaw => !HasOwnErrors && DataChecks.HasWholeCounts(data);

    private bool LostBackground => data.BackgroundCounts is null && columns.Setup?.BackgroundExposure is not null;

    // A fit drops the background of counts, and takes that of other values off.
    private bool IsNet => !IsRaw && data.BackgroundCounts is null && (LostBackground || columns.Setup?.IsNet == true);

    /// <summary>The start of a spectrum's table: its channel numbers, and the keywords of every spectrum.</summary>
    public static TableToWrite Begin(double[] numbers, double detectorChannels, double exposure)
    {
        var table = new TableToWrite();
        table.AddWhole("CHANNEL", numbers, leastBytes: 4);
        HeaderCards header = table.Keywords;
        if (detectorChannels == numbers.Length)
        {
            header.Add("TLMIN1", (long)numbers[0]);
            header.Add("TLMAX1", (long)numbers[^1]);
        }

        header.Add("EXTNAME", "SPECTRUM");
        header.Add("HDUCLASS", "OGIP");
        header.Add("HDUCLAS1", "SPECTRUM");
        header.Add("HDUCLAS3", "COUNT");
        header.Add("HDUCLAS4", "TYPE:I");
        header.Add("HDUVERS", "1.2.1");
        header.Add("CREATOR", "PoissonStats");
        header.Add("DETCHANS", (long)detectorChannels);
        header.Add("EXPOSURE", exposure);
        return table;
    }

    public TableToWrite Source()
    {
        TableToWrite table = Table(IsNet ? "NET" : "TOTAL", exposure, columns.Regions, data.Channels?.AreaScale);
        AddValues(table, columns.Values, HasOwnErrors ? columns.Errors : null, IsRaw);
        bool hasChannelAxis = columns.Setup is not null && data.Unit == "channel";
        if (response is null && !hasChannelAxis && columns is { Low: { } low, High: { } high })
        {
            table.AddReal("BIN_LO", low, data.Unit);
            table.AddReal("BIN_HI", high, data.Unit);
        }

        AddFiles(table.Keywords, response, arf, Path.GetFileName(paths.Background));
        if (data is { Start: { } start, Stop: { } stop })
        {
            table.Keywords.Add("TIMEUNIT", "s");
            table.Keywords.Add("TSTART", start);
            table.Keywords.Add("TSTOP", stop);
        }

        return table;
    }

    public TableToWrite Background()
    {
        double seconds = columns.Setup?.BackgroundExposure ?? exposure;
        double[]? area = ownBackground is null
            ? data.Channels?.AreaScale
            : BackgroundFile.AreaScale(data, ownBackground);
        TableToWrite table = Table("BKG", seconds, columns.BackgroundRegions(exposure / seconds, area), area);
        double[] values = columns.BackgroundValues!;
        double[]? errors = columns.BackgroundErrors;
        AddValues(table, values, errors, isRaw: errors is null && Array.TrueForAll(values, DataChecks.IsCount));
        (string? ownResponse, string? ownArf) = ResponseNames(ownBackground);
        AddFiles(table.Keywords, ownResponse, ownArf, null);
        return table;
    }

    /// <summary>How the files differ from the dataset.</summary>
    public IEnumerable<string> Losses()
    {
        if (data.Response is not null && response is null)
        {
            yield return Advice.After(
                $"The response is a mean over the slices of time of {Path.GetFileName(data.Origin?.Response)}, which "
                    + $"no file name stands for. The spectrum names none, and needs one before it is fitted.",
                Remedy.PickSlice
            );
        }

        foreach (string name in new[] { response, arf }.OfType<string>().Where(name => !name.All(HeaderCards.CanHold)))
        {
            yield return $"A FITS header holds only ASCII, so {name} is named as {HeaderCards.Printable(name)}. "
                + "Rename the file or its folder, or put the file beside the spectrum.";
        }

        if (!$"{data.Telescope}{data.Instrument}{data.Object}{data.Unit}".All(HeaderCards.CanHold))
        {
            yield return "A FITS header holds only ASCII, so other characters in names are written as ?.";
        }

        if (LostBackground)
        {
            yield return IsNet
                ? "The background has been taken off, so the spectrum is marked NET and names none."
                : "The fit ignored the background, so none is written.";
        }

        if (data.IsGrouped() && HasOwnErrors)
        {
            string what = columns.KnowsChannels ? "Errors" : "Values and errors";
            yield return $"{what} are known only for whole bins, and their channels get equal shares. Do not regroup.";
        }

        if (data.Error is not null && !HasOwnErrors)
        {
            yield return "The errors only restate the counts, which are written as Poisson counts without them.";
        }

        bool hidesErrors = HasOwnErrors && !IsNet && PassForCounts(columns.Values, columns.Errors);
        if (hidesErrors || PassForCounts(columns.BackgroundValues, columns.BackgroundErrors))
        {
            yield return $"The {(hidesErrors ? "spectrum" : "background")} has whole values with errors of 0 or of "
                + "the Poisson size, and will be read as raw counts.";
        }

        if (columns.HasGaps)
        {
            yield return "A group reaches across a bad channel, which other programs may treat differently.";
        }

        if (data.Fit is not null || data is { Model: not null, Origin.Truth: null })
        {
            yield return "A spectrum holds no model.";
        }

        if (data.Group is not null)
        {
            yield return "A spectrum does not record its data group.";
        }
    }

    private static bool PassForCounts(double[]? values, double[]? errors) =>
        values is not null && errors is not null && SpectrumValues.PassForCounts(values, errors);

    private static void RequireWritable(CountData data)
    {
        DataChecks.RequireWellFormed(data);
        data.Origin?.RequireFiles(data.Place());
        if (data.Exposure is not > 0)
        {
            throw new CountDataException(
                "MissingExposure",
                $"{data.Place()}: an OGIP spectrum needs an exposure, and these data have none. Write them as CSV."
            );
        }

        int bin = Array.FindIndex(data.OnChannels().BackgroundScale ?? [], scale => scale <= 0);
        if (bin >= 0)
        {
            throw new CountDataException(
                "BadScaling",
                $"{data.OnChannels().Place(bin)}: the background's scale is not above 0, which no BACKSCAL can say."
            );
        }
    }

    private static void AddValues(TableToWrite table, double[] values, double[]? errors, bool isRaw)
    {
        table.Keywords.Add("POISSERR", isRaw);
        table.Keywords.Add("SYS_ERR", 0.0);
        if (isRaw)
        {
            table.AddWhole("COUNTS", values, leastBytes: 4, "count");
            return;
        }

        table.AddReal("COUNTS", values, "count");
        if (errors is not null)
        {
            table.AddReal("STAT_ERR", errors, "count");
        }
    }

    private static void AddScaling(TableToWrite table, string name, double[] values)
    {
        if (values is [double constant])
        {
            table.Keywords.Add(name, constant);
        }
        else
        {
            table.AddReal(name, values);
        }
    }

    private static void AddFiles(HeaderCards header, string? response, string? arf, string? background)
    {
        header.Add("RESPFILE", response ?? NoFile);
        header.Add("ANCRFILE", arf ?? NoFile);
        header.Add("BACKFILE", background ?? NoFile);
        header.Add("CORRFILE", NoFile);
        header.Add("CORRSCAL", 0.0);
    }

    private (string? Response, string? Arf) ResponseNames(CountData? spectrum) =>
        spectrum is { Response: { Source: { } source } folding, Origin.Setup.MatrixPart: { } part }
            ? (
                Relative(source.Matrix, source.SliceWeights is null ? source.MatrixPart : part),
                Relative(source.Area, folding.AreaPart)
            )
            : (null, null);

    private string? Relative(string? file, string part)
    {
        if (file is null)
        {
            return null;
        }

        string relative = Path.GetRelativePath(Path.GetDirectoryName(paths.Source)!, file);
        return relative.Replace(Path.DirectorySeparatorChar, '/') + part;
    }

    private TableToWrite Table(string kind, double seconds, double[] regions, double[]? areaScale)
    {
        SpectrumSetup? setup = columns.Setup;
        TableToWrite table = Begin(columns.Numbers, setup?.DetectorChannels ?? columns.Numbers.Length, seconds);
        table.AddWhole("QUALITY", columns.Quality, leastBytes: 2);
        table.AddWhole("GROUPING", columns.Groups(), leastBytes: 2);
        AddScaling(table, "AREASCAL", columns.AreaScale(areaScale));
        AddScaling(table, "BACKSCAL", regions);

        string? Setting(string name) => setup?.Settings.GetValueOrDefault(name);
        HeaderCards header = table.Keywords;
        header.Add("HDUCLAS2", kind);
        header.Add("TELESCOP", data.Telescope ?? "UNKNOWN");
        header.Add("INSTRUME", data.Instrument ?? "UNKNOWN");
        header.Add("FILTER", Setting("FILTER") ?? "NONE");
        header.Add("CHANTYPE", Setting("CHANTYPE") ?? "PI");
        header.Add("DETNAM", Setting("DETNAM"));
        header.Add("GRATING", Setting("GRATING"));
        header.Add("OBJECT", data.Object);
        if (data.Origin?.Truth is { } truth)
        {
            header.AddHistory($"Simulated from {truth}");
        }

        return table;
    }
}
