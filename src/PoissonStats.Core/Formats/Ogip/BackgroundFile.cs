namespace PoissonStats.Formats.Ogip;

/// <summary>Reads a spectrum's background as a spectrum of its own, for the response that it may name.</summary>
internal static class BackgroundFile
{
    /// <summary>Null for one that shares the source's file, and so its keywords too.</summary>
    /// <param name="spectrum">The source.</param>
    /// <param name="read">The backgrounds so far by path, for a series of spectra that may share one.</param>
    public static CountData? Of(CountData spectrum, Dictionary<string, CountData?>? read = null)
    {
        if (spectrum.Origin?.SavedBackground is { } saved)
        {
            return saved;
        }

        if (
            spectrum is not { Origin: { Background: { } path, OtherBackgrounds: [] }, Response: not null }
            || path == spectrum.Path
        )
        {
            return null;
        }

        if (read is not null && read.TryGetValue(path, out CountData? known))
        {
            return known;
        }

        var options = new ImportOptions
        {
            Ungrouped = true,
            NoBackground = true,
            OnFault = _ => { },
        };
        CountData? background = CountDataReader.Read(path, options) is [var only] ? only : null;
        read?.Add(path, background);
        return background;
    }

    /// <summary>The AREASCAL of the background in the channels that the spectrum has kept; null if it is 1.</summary>
    public static double[]? AreaScale(CountData spectrum, CountData own)
    {
        if (own.Channels is not { AreaScale: { } scales, DetectorIndex: { } channels })
        {
            return null;
        }

        Dictionary<int, double> byChannel = channels.Zip(scales).ToDictionary();
        return Array.ConvertAll(spectrum.Channels!.DetectorIndex!, channel => byChannel.GetValueOrDefault(channel, 1));
    }

    /// <summary>The background if it can still be read and has a response, and otherwise null.</summary>
    public static CountData? WithResponse(CountData spectrum, Dictionary<string, CountData?> read)
    {
        try
        {
            return spectrum.BackgroundCounts is not null && Of(spectrum, read) is { Response: not null } own
                ? own
                : null;
        }
        catch (CountDataException)
        {
            return null;
        }
    }
}
