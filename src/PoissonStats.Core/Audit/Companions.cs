using System.Collections.Concurrent;
using PoissonStats.Formats;
using PoissonStats.Formats.Fits;
using PoissonStats.Formats.Ogip;

namespace PoissonStats.Audit;

/// <summary>
/// Tells the responses, effective areas and backgrounds of an archive from the spectra that they lie beside.
/// </summary>
internal sealed class Companions
{
    private const int MostFolders = 64;

    private readonly ConcurrentDictionary<string, Lazy<HashSet<string>>> backgroundsByFolder = new();

    /// <summary>A background is marked as one, or is named by a spectrum in its folder.</summary>
    public bool Includes(string path) => Inspect(path, IsCompanion);

    // A file that cannot be read is no companion: the audit then records why.
    private static T? Inspect<T>(string path, Func<FitsFile, T> read)
    {
        try
        {
            using Stream stream = InputFile.Open(path);
            return FitsFile.IsFits(stream) ? read(new FitsFile(stream, path)) : default;
        }
        catch (Exception fault) when (fault is CountDataException or IOException or OutOfMemoryException)
        {
            return default;
        }
    }

    private static bool IsResponseOrArea(FitsUnit unit) => ResponseFile.IsMatrix(unit) || EffectiveArea.IsArea(unit);

    private static string[] NamedBackgrounds(FitsFile file)
    {
        FitsUnit[] sources =
        [
            .. file.Tables.Where(unit => OgipSpectrum.IsSpectrum(unit) && !OgipSpectrum.IsBackground(unit)),
        ];
        List<string> paths = [];
        foreach (OgipSpectrum spectrum in OgipSpectrum.All(sources))
        {
            FileReference? found = CompanionFiles.NamedBackground(spectrum);
            if (found is not null && found.Path != file.Path)
            {
                paths.Add(found.Path);
            }
        }

        return [.. paths];
    }

    private static HashSet<string> FindBackgrounds(string folder) =>
        [.. Directory.EnumerateFiles(folder).SelectMany(path => Inspect(path, NamedBackgrounds) ?? [])];

    private bool IsCompanion(FitsFile file)
    {
        FitsUnit[] spectra = [.. file.Tables.Where(OgipSpectrum.IsSpectrum)];
        if (spectra.Length == 0)
        {
            return file.Tables.Any(IsResponseOrArea);
        }

        string folder = Path.GetDirectoryName(file.Path)!;
        return spectra.All(OgipSpectrum.IsBackground) || BackgroundsIn(folder).Contains(file.Path);
    }

    private HashSet<string> BackgroundsIn(string folder)
    {
        if (backgroundsByFolder.Count > MostFolders)
        {
            backgroundsByFolder.Clear();
        }

        Lazy<HashSet<string>> backgrounds = backgroundsByFolder.GetOrAdd(folder, _ =>
            new(() => FindBackgrounds(folder))
        );
        return backgrounds.Value;
    }
}
