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
    public bool Includes(string path) => Inspect(path, file =>
        {
            FitsUnit[] spectra = [.. file.Tables.Where(OgipSpectrum.IsSpectrum)];
            return spectra.Length == 0
                ? file.Tables.Any(unit =>
                    unit.IsNamed("MATRIX") || unit.IsNamed("SPECRESP MATRIX") || unit.IsNamed("SPECRESP")
                )
                : spectra.All(OgipSpectrum.IsBackground) || BackgroundsIn(Path.GetDirectoryName(path)!).Contains(path);
        });

    // A file that cannot be read is no companion: the audit then records why.
    private static T? Inspect<T>(string path, Func<FitsFile, T> read)
    {
        try
        {
            using Stream stream = InputFile.Open(path);
            return FitsFile.IsFits(stream) ? read(new FitsFile(stream, path)) : default;
        }
        catch (Exception fault) when (fault is CountDataException or IOException)
        {
            return default;
        }
    }

    private static string[] NamedBackgrounds(FitsFile file) =>
        [
            .. OgipSpectrum
                .All([.. file.Tables.Where(unit => OgipSpectrum.IsSpectrum(unit) && !OgipSpectrum.IsBackground(unit))])
                .Select(spectrum => spectrum.Text("BACKFILE"))
                .Where(name => !FileReference.IsNone(name))
                .Select(name => FileReference.Parse(name!).FindFrom(file.Path)?.Path)
                .OfType<string>()
                .Where(path => path != file.Path),
        ];

    private HashSet<string> BackgroundsIn(string folder)
    {
        if (backgroundsByFolder.Count > MostFolders)
        {
            backgroundsByFolder.Clear();
        }

        return backgroundsByFolder
            .GetOrAdd(folder, _ =>
                new(() =>
                    [.. Directory.EnumerateFiles(folder).SelectMany(path => Inspect(path, NamedBackgrounds) ?? [])]
                )
            )
            .Value;
    }
}
