using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Data.Responses;
using static PoissonStats.Common.Text;

namespace PoissonStats.Formats.Ogip;

/// <summary>Joins one spectrum with its response, ARF and background, and bins it.</summary>
internal sealed class SpectrumImport(OgipSpectrum spectrum, ImportOptions options, OgipReader reader)
{
    private const double Bad = 1;

    private readonly List<string> warnings = [];
    private readonly double[] quality = spectrum.PerChannel("QUALITY") ?? spectrum.Repeat(0);

    public CountData Read(string name)
    {
        var files = new CompanionFiles(spectrum, options, warnings);
        double exposure = Exposure();
        var flags = new ChannelFlags
        {
            Quality = quality,
            Grouping = spectrum.PerChannel("GROUPING"),
            AreaScale = spectrum.PerChannel("AREASCAL"),
        };
        DropUnscaled(flags.AreaScale, "AREASCAL");
        var data = new CountData(spectrum.Counts(exposure, InUse))
        {
            Name = name,
            Group = options.Group,
            Path = spectrum.Unit.File.Path,
            Exposure = exposure,
        };
        data = data with { Error = Errors(data.Counts, exposure) };
        (data, flags) = files.Response is null ? (WithOwnEdges(data, files), flags) : WithResponse(data, flags, files);
        if (files.Background is not null)
        {
            (data, flags) = WithBackground(data, flags, files.Background, exposure);
        }

        var origin = new DataOrigin(spectrum.Row is null ? "OGIP spectrum" : "OGIP type II spectrum")
        {
            Columns =
                (spectrum.IsRate ? "Counts = RATE * EXPOSURE" : "Counts = COUNTS")
                + (data.Error is null ? "" : ", Error = STAT_ERR"),
            Response = files.Response?.Path,
            Arf = data.Response?.Area is null ? null : files.Arf?.Path,
            Background = files.Background?.Path,
            MissingFiles = [.. files.Missing],
            Warning = warnings.Count == 0 ? null : $"{Path.GetFileName(data.Path)}: {string.Join(' ', warnings)}",
        };
        data = Binner.Apply(data with { Origin = origin }, options, flags);
        DataChecks.RequireWellFormed(data);
        return data;
    }

    // Quality 2 comes back into use when the file's grouping is dropped.
    private bool InUse(int channel) => quality[channel] is 0 or 2;

    private double Exposure()
    {
        double? own = spectrum.Exposure();
        if (own is not null && options.Exposure is not null && own != options.Exposure)
        {
            warnings.Add(
                Advice.After($"The file's EXPOSURE of {own} s is used, not the one given.", Remedy.OmitUnusedExposure)
            );
        }

        return own
            ?? options.Exposure
            ?? throw new CountDataException(
                "MissingExposure",
                $"{spectrum.Place}: EXPOSURE is absent or not above 0.",
                Remedy.GiveExposure
            );
    }

    /// <summary>
    /// Gaussian errors, for a spectrum that is not raw counts. STAT_ERR beside raw counts only restates them.
    /// </summary>
    private double[]? Errors(double[] counts, double exposure)
    {
        double[] systematic = spectrum.PerChannel("SYS_ERR") ?? spectrum.Repeat(0);
        if (!spectrum.IsNet && AreCounts(counts))
        {
            if (systematic.Where((_, i) => InUse(i)).Any(fraction => fraction > 0))
            {
                warnings.Add(Advice.After("SYS_ERR is not applied to Poisson counts.", Remedy.AllowForScatter));
            }

            return null;
        }

        if (spectrum.Unit.Table.Find("STAT_ERR") is null)
        {
            warnings.Add(
                "The values are not raw counts and have no STAT_ERR, so no statistic suits them. "
                    + "Import the total spectrum with its background."
            );
            return null;
        }

        if (AreCounts(counts))
        {
            warnings.Add(
                "The spectrum is marked NET: though its values are whole, "
                    + "judge them by their errors and not as Poisson counts."
            );
        }

        return
        [
            .. spectrum
                .InCounts("STAT_ERR", exposure, InUse)
                .Select((error, i) => double.Hypot(error, systematic[i] * counts[i])),
        ];
    }

    private bool AreCounts(double[] values) => values.Where((_, i) => InUse(i)).All(DataChecks.IsCount);

    private (CountData, ChannelFlags) WithResponse(CountData data, ChannelFlags flags, CompanionFiles files)
    {
        ResponseFile response = ResponseCache.Shared.Get(files.Response!);
        ResponseMatrix matrix = response.Matrix;
        int[] positions = spectrum.PositionsIn(response.ChannelNumbers, files.Response!);
        double[]? area = files.Arf is { } arf ? EffectiveArea.Read(reader.Open(arf.Path), arf, spectrum, matrix) : null;
        if (response.IncludesArea && area?.Max() > 2)
        {
            warnings.Add("Both the response and the ARF seem to hold an effective area, and they are multiplied.");
        }

        data = data with
        {
            Response = new(matrix, area),
            Low = Pick(matrix.ChannelLow, positions),
            High = Pick(matrix.ChannelHigh, positions),
            Unit = "keV",
        };
        if (area is null && !response.IncludesArea && flags.AreaScale?.Max() is not > 2 && files.Missing.Count == 0)
        {
            warnings.Add(
                Advice.After("There is no ARF, and the response seems to hold no effective area.", Remedy.GiveArf)
            );
        }

        return (data, flags with { DetectorIndex = positions });
    }

    private CountData WithOwnEdges(CountData data, CompanionFiles files)
    {
        if (files.Arf is not null && !files.ResponseIsMissing)
        {
            files.Missing.Add("a response matrix");
            warnings.Add(Advice.After("There is an ARF but no response matrix.", Remedy.GiveOrDropResponse));
        }

        if (spectrum.Unit.Table.Find("BIN_LO") is { } column && spectrum.PerChannel("BIN_HI") is { } high)
        {
            double[] low = spectrum.PerChannel("BIN_LO")!;
            return data with
            {
                Low = [.. low.Zip(high, Math.Min)],
                High = [.. low.Zip(high, Math.Max)],
                Unit = column.Unit,
            };
        }

        if (ResponseFile.Bounds(spectrum.Unit.File) is { } bounds && bounds.Rows == spectrum.Length)
        {
            var grid = EnergyGrid.Read(bounds, "E_MIN", "E_MAX");
            return data with { Low = grid.Low, High = grid.High, Unit = "keV" };
        }

        if (options.Range is not null || options.ExcludeRanges.Count > 0)
        {
            if (files.ResponseIsMissing)
            {
                throw new CountDataException(
                    "MissingResponse",
                    $"{spectrum.Place}: a range in keV needs the response {files.Missing[0]}, which was not found.",
                    Remedy.GiveResponseOrChannels
                );
            }

            warnings.Add("Without a response, ranges are channel numbers and not energies.");
        }

        double[] numbers = spectrum.ChannelNumbers();
        return data with
        {
            Low = Array.ConvertAll(numbers, number => number - 0.5),
            High = Array.ConvertAll(numbers, number => number + 0.5),
            Unit = "channel",
        };
    }

    private (CountData, ChannelFlags) WithBackground(
        CountData data,
        ChannelFlags flags,
        FileReference reference,
        double exposure
    )
    {
        OgipSpectrum background = reader.Background(reference, spectrum);
        int[] positions = spectrum.PositionsIn(background.ChannelNumbers(), reference);
        double backgroundExposure = background.Exposure()
            ?? throw new CountDataException(
                "MissingExposure",
                $"{background.Place}: the background's EXPOSURE is absent or not above 0, so it cannot be scaled.",
                Remedy.SetKeywordOrDropBackground
            );
        double[] own = Scaling(spectrum, exposure),
            other = Pick(Scaling(background, backgroundExposure), positions);
        DropUnscaled(own, "BACKSCAL");
        DropUnscaled(other, "the background's BACKSCAL or AREASCAL");

        HashSet<int> used = [.. positions.Where((_, i) => InUse(i))];
        double[] counts = Pick(background.Counts(backgroundExposure, used.Contains), positions);
        if (!AreCounts(counts))
        {
            warnings.Add("The background is not raw counts, so W does not apply to it.");
        }

        double[]? quality = background.PerChannel("QUALITY");
        if (used.Count(position => quality?[position] is not (null or 0 or 2)) is > 0 and int flagged)
        {
            warnings.Add(
                $"{Plural.Of(flagged, "good channel is", "good channels are")} flagged as bad in the background, "
                    + $"but used all the same."
            );
        }

        return (data with { BackgroundCounts = counts }, flags with { SourceScaling = own, BackgroundScaling = other });
    }

    /// <summary>
    /// Flags the channels in which a scaling is not a positive number: they saw nothing, or cannot be compared.
    /// </summary>
    private void DropUnscaled(double[]? scaling, string what)
    {
        int[] channels =
        [
            .. Enumerable
                .Range(0, scaling?.Length ?? 0)
                .Where(i => InUse(i) && scaling![i] is not (> 1e-100 and < 1e100)),
        ];
        Array.ForEach(channels, i => quality[i] = Bad);
        if (channels.Length > 0 && !Enumerable.Range(0, spectrum.Length).Any(InUse))
        {
            throw new CountDataException(
                "BadScaling",
                $"{spectrum.Place}: {what} is not above 0 in any good channel. Set it, "
                    + $"for example with the mission's backscale task."
            );
        }

        if (channels.Length > 0)
        {
            warnings.Add(
                Invariant(
                    $"{Plural.Of(channels.Length, "channel is", "channels are")} left out because {what} is not above "
                        + $"0 there."
                )
            );
        }
    }

    private static double[] Scaling(OgipSpectrum of, double exposure) =>
        [
            .. (of.PerChannel("BACKSCAL") ?? of.Repeat(1)).Zip(
                of.PerChannel("AREASCAL") ?? of.Repeat(1),
                (region, area) => exposure * region * area
            ),
        ];

    private static double[] Pick(double[] values, int[] positions) =>
        Array.ConvertAll(positions, position => values[position]);
}
