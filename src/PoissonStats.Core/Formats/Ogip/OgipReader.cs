using PoissonStats.Common;
using PoissonStats.Formats.Fits;

namespace PoissonStats.Formats.Ogip;

/// <summary>Reads the spectra of one file, and opens each of their ARFs and backgrounds once.</summary>
internal sealed class OgipReader(FitsFile file, ImportOptions options) : IDisposable
{
    private readonly Dictionary<string, FitsFile> files = new() { [Path.GetFullPath(file.Path)] = file };
    private readonly Dictionary<FileReference, List<OgipSpectrum>> backgrounds = [];
    private readonly List<Stream> streams = [];

    /// <summary>
    /// One dataset for each spectrum. Background extensions are datasets only where there is nothing else.
    /// </summary>
    public List<CountData> Read()
    {
        List<OgipSpectrum> spectra = Spectra(file.Tables, background: false);
        string name = CountDataReader.NameOf(file.Path);
        return
        [
            .. spectra.Select(
                (spectrum, i) =>
                    new SpectrumImport(spectrum, options, this).Read(spectra.Count == 1 ? name : $"{name}{{{i + 1}}}")
            ),
        ];
    }

    public FitsFile Open(string path)
    {
        string key = Path.GetFullPath(path);
        if (!files.TryGetValue(key, out FitsFile? opened))
        {
            streams.Add(InputFile.Open(path));
            files[key] = opened = new FitsFile(streams[^1], path);
        }

        return opened;
    }

    public OgipSpectrum Background(FileReference reference, OgipSpectrum source)
    {
        if (!backgrounds.TryGetValue(reference with { Number = null }, out List<OgipSpectrum>? spectra))
        {
            backgrounds[reference with { Number = null }] = spectra = Spectra(
                reference.Select(Open(reference.Path).Tables),
                background: true
            );
        }

        OgipSpectrum? found = spectra.Count == 0 ? null : spectra[reference.Choose(spectra.Count, source)];
        return found is not null && (found.Unit, found.Row) != (source.Unit, source.Row)
            ? found
            : throw new CountDataException(
                "NotABackground",
                $"{reference}: there is no background spectrum for {source.Place} here.",
                Remedy.GiveOrDropBackground
            );
    }

    public void Dispose() => streams.ForEach(stream => stream.Dispose());

    private static List<OgipSpectrum> Spectra(IEnumerable<FitsUnit> tables, bool background)
    {
        List<FitsUnit> all = [.. tables.Where(OgipSpectrum.IsSpectrum)],
            preferred = all.FindAll(unit => OgipSpectrum.IsBackground(unit) == background);
        return OgipSpectrum.All(preferred.Count > 0 ? preferred : all);
    }
}
