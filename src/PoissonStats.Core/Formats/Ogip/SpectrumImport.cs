using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Data.Binning;
using PoissonStats.Data.Responses;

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
        var values = SpectrumValues.Read(spectrum, spectrum.Repeat(exposure), InUse).AsSource(spectrum, warnings);
        var data = new CountData(values.Counts)
        {
            Error = values.Error,
            Name = name,
            Group = options.Group,
            Path = spectrum.Unit.File.Path,
            Exposure = exposure,
        };
        flags = flags with { Systematic = values.Systematic };
        if (files.Response is null)
        {
            NoteUnusedArf(files);
            data = OwnEdges.Add(data, spectrum, files, options, warnings);
        }
        else
        {
            (data, flags) = WithResponse(data, flags, files);
        }

        if (files.Background is not null)
        {
            (data, flags) = WithBackground(data, flags, files.Background, exposure);
        }

        data = data with { Origin = Origin(data, files) };
        data = Binner.Apply(data, options, flags);
        DataChecks.RequireWellFormed(data);
        return data;
    }

    private DataOrigin Origin(CountData data, CompanionFiles files)
    {
        string counts = spectrum.IsRate ? "Counts = RATE * EXPOSURE" : "Counts = COUNTS";
        string allWarnings = string.Join(' ', warnings);
        return new DataOrigin(spectrum.Row is null ? "OGIP spectrum" : "OGIP type II spectrum")
        {
            Columns = data.Error is null ? counts : $"{counts}, Error = STAT_ERR",
            Response = files.Response?.Path,
            Arf = data.Response?.Area is null ? null : files.Arf?.Path,
            Background = files.Background?.Path,
            MissingFiles = [.. files.Missing],
            Warning = warnings.Count == 0 ? null : $"{Path.GetFileName(data.Path)}: {allWarnings}",
        };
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

        if ((own ?? options.Exposure) is not { } exposure)
        {
            throw new CountDataException(
                "MissingExposure",
                $"{spectrum.Place}: EXPOSURE is absent or not above 0.",
                Remedy.GiveExposure
            );
        }

        return exposure;
    }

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
        bool hasArea = area is not null || response.IncludesArea || flags.AreaScale?.Max() > 2;
        if (!hasArea && files.Missing.Count == 0)
        {
            warnings.Add(
                Advice.After("There is no ARF, and the response seems to hold no effective area.", Remedy.GiveArf)
            );
        }

        return (data, flags with { DetectorIndex = positions });
    }

    private void NoteUnusedArf(CompanionFiles files)
    {
        if (files.Arf is not null && !files.ResponseIsMissing)
        {
            files.Missing.Add("a response matrix");
            warnings.Add(Advice.After("There is an ARF but no response matrix.", Remedy.GiveOrDropResponse));
        }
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
        if (background.Exposure() is not { } backgroundExposure)
        {
            throw new CountDataException(
                "MissingExposure",
                $"{background.Place}: the background's EXPOSURE is absent or not above 0, so it cannot be scaled.",
                Remedy.SetKeywordOrDropBackground
            );
        }

        double[] own = Scaling(spectrum, exposure);
        double[] other = Pick(Scaling(background, backgroundExposure), positions);
        DropUnscaled(own, "BACKSCAL");
        DropUnscaled(other, "the background's BACKSCAL or AREASCAL");

        HashSet<int> used = [.. positions.Where((_, i) => InUse(i))];
        var values = SpectrumValues.Read(background, background.Repeat(backgroundExposure), used.Contains);
        values = values.AsBackground(background, warnings).At(positions);

        double[]? backgroundQuality = background.PerChannel("QUALITY");
        int flagged = used.Count(position => backgroundQuality?[position] is not (null or 0 or 2));
        if (flagged > 0)
        {
            warnings.Add(
                $"{Plural.Of(flagged, "good channel is", "good channels are")} flagged as bad in the background, "
                    + $"but used all the same."
            );
        }

        data = data with
        {
            BackgroundCounts = values.Counts,
            BackgroundError = values.Error,
            BackgroundScale = [.. own.Zip(other, (a, b) => a / b)],
        };
        return (data, flags with { BackgroundSystematic = values.Systematic, BackgroundScaling = other });
    }

    /// <summary>
    /// Flags the channels in which a scaling is not a positive number: they saw nothing, or cannot be compared.
    /// </summary>
    private void DropUnscaled(double[]? scaling, string what)
    {
        if (scaling is null)
        {
            return;
        }

        int dropped = 0;
        for (int i = 0; i < scaling.Length; i++)
        {
            if (InUse(i) && scaling[i] is not (> 1e-100 and < 1e100))
            {
                quality[i] = Bad;
                dropped++;
            }
        }

        if (dropped == 0)
        {
            return;
        }

        if (!Enumerable.Range(0, spectrum.Length).Any(InUse))
        {
            throw new CountDataException(
                "BadScaling",
                $"{spectrum.Place}: {what} is not above 0 in any good channel. Set it, "
                    + $"for example with the mission's backscale task."
            );
        }

        string channelsAre = Plural.Of(dropped, "channel is", "channels are");
        warnings.Add($"{channelsAre} left out because {what} is not above 0 there.");
    }

    private static double[] Scaling(OgipSpectrum of, double exposure)
    {
        double[] regions = of.PerChannel("BACKSCAL") ?? of.Repeat(1);
        double[] areas = of.PerChannel("AREASCAL") ?? of.Repeat(1);
        return [.. regions.Zip(areas, (region, area) => exposure * region * area)];
    }

    private static double[] Pick(double[] values, int[] positions) =>
        Array.ConvertAll(positions, position => values[position]);
}
