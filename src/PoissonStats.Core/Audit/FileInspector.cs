using System.Collections.Concurrent;
using PoissonStats.Formats;
using PoissonStats.Formats.Fits;
using PoissonStats.Formats.Ogip;

namespace PoissonStats.Audit;

/// <summary>
/// Tells the spectra of an archive from the responses, effective areas and backgrounds beside them, and from the rest.
/// </summary>
internal sealed class FileInspector
{
    private const int MostFolders = 64;

    private static readonly string[] SpectrumEndings = [".pha", ".pi", ".pha2"];
    private static readonly string[] FitsEndings = [".fits", ".fit"];
    private static readonly string[] TableEndings = [".csv", ".tsv", ".qdp", ".xlsx"];
    private static readonly string[] OpenEndings = [".txt", ".dat"];

    private readonly ConcurrentDictionary<string, Lazy<HashSet<string>>> backgroundsByFolder = new();

    public static bool IsNamedAsTable(string path) => HasEnding(path, TableEndings);

    public static bool MayBeData(string path) => HasEnding(path, [.. TableEndings, .. OpenEndings, .. FitsEndings]);

    /// <summary>A background is marked as one, or is named by a spectrum in its folder.</summary>
    public FileIdentity Identify(string path)
    {
        FileIdentity damaged = new(FileKind.Damaged);
        FileIdentity found = Inspect(
            path,
            Identify,
            HasEnding(path, FitsEndings) ? damaged : new(FileKind.Other),
            damaged
        );
        return found.Kind == FileKind.Other && HasEnding(path, SpectrumEndings) ? damaged : found;
    }

    private static bool HasEnding(string path, string[] endings) =>
        endings.Contains(Path.GetExtension(GzipName.Unzipped(path)), StringComparer.OrdinalIgnoreCase);

    private static T Inspect<T>(string path, Func<FitsFile, T> read, T other, T damaged)
    {
        try
        {
            using Stream stream = InputFile.Open(path);
            return FitsFile.IsFits(stream) ? read(new FitsFile(stream, path)) : other;
        }
        catch (Exception fault) when (fault is CountDataException or IOException or OutOfMemoryException)
        {
            return damaged;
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
        [.. Directory.EnumerateFiles(folder).SelectMany(path => Inspect(path, NamedBackgrounds, [], []))];

    private FileIdentity Identify(FitsFile file)
    {
        FitsUnit[] spectra = [.. file.Tables.Where(OgipSpectrum.IsSpectrum)];
        if (spectra.Length == 0)
        {
            return new(file.Tables.Any(IsResponseOrArea) ? FileKind.Companion : FileKind.Other);
        }

        string folder = Path.GetDirectoryName(file.Path)!;
        if (spectra.All(OgipSpectrum.IsBackground) || BackgroundsIn(folder).Contains(file.Path))
        {
            return new(FileKind.Companion);
        }

        OgipSpectrum? first = OgipSpectrum
            .All([spectra.First(unit => !OgipSpectrum.IsBackground(unit))])
            .FirstOrDefault();
        return new(FileKind.Spectrum)
        {
            Telescope = first?.Description("TELESCOP"),
            Instrument = first?.Description("INSTRUME"),
            Object = first?.Description("OBJECT"),
        };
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
