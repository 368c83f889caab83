using PoissonStats.Common;

namespace PoissonStats.Formats.Ogip;

/// <summary>Bin edges for a spectrum without a response: from its own file, or else its channel numbers.</summary>
internal static class OwnEdges
{
    public static CountData Add(
        CountData data,
        OgipSpectrum spectrum,
        CompanionFiles files,
        ImportOptions options,
        List<string> warnings
    )
    {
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
}
