using PoissonStats.Common;
using PoissonStats.Formats.Fits;

namespace PoissonStats.Formats.Ogip;

/// <summary>Reads the spectra of one file, and opens each of their ARFs and backgrounds once.</summary>
internal sealed class OgipReader(FitsFile file, ImportOptions options) : IDisposable
{
    private readonly Dictionary<string, FitsFile> files = new() { [Path.GetFullPath(file.Path)] = file };
    private readonly Dictionary<FileReference, List<OgipSpectrum>> backgrounds = [];
    private readonly Dictionary<FileReference, CountDataException> badResponses = [];
    private readonly List<Stream> streams = [];

    public GoodTimes GoodTimes { get; } = new(file);

    /// <summary>
    /// One dataset for each chosen spectrum, or one for their sum over a range of time. Background extensions are
    /// datasets only where there is nothing else.
    /// </summary>
    public List<CountData> Read()
    {
        List<OgipSpectrum> spectra = Spectra(file.Tables, background: false);
        var choice = new RowChoice(spectra, options);
        string name = CountDataReader.NameOf(file.Path);

        CountData Import(int[] numbers)
        {
            string? label = spectra.Count == 1 ? null : RowChoice.Label(numbers);
            OgipSpectrum[] rows = Array.ConvertAll(numbers, number => spectra[number - 1]);
            return new SpectrumImport(rows, options, this, [.. choice.Warnings]).Read(name, label);
        }

        return options.TimeRange is null
            ? options.ReadEach(choice.Numbers, number => Import([number]))
            : [Import(choice.Numbers)];
    }

    public FitsFile Open(string path)
    {
        string key = Path.GetFullPath(path);
        if (!files.TryGetValue(key, out FitsFile? opened))
        {
            Stream stream = InputFile.Open(path);
            streams.Add(stream);
            opened = new FitsFile(stream, path);
            files[key] = opened;
        }

        return opened;
    }

    /// <summary>A response that cannot be read is tried once, however many rows name it.</summary>
    public ResponseFile Response(FileReference reference)
    {
        if (badResponses.TryGetValue(reference, out CountDataException? known))
        {
            throw known;
        }

        try
        {
            return ResponseCache.Shared.Get(reference);
        }
        catch (CountDataException fault)
        {
            badResponses[reference] = fault;
            throw;
        }
    }

    public OgipSpectrum Background(FileReference reference, OgipSpectrum source, List<string> warnings)
    {
        FileReference key = reference with { Number = null };
        if (!backgrounds.TryGetValue(key, out List<OgipSpectrum>? spectra))
        {
            List<FitsUnit> tables = reference.Select(Open(reference.Path).Tables);
            spectra = Spectra(tables, background: true);
            backgrounds[key] = spectra;
        }

        double? Cell(int entry, string column) => spectra[entry].Cell(column);
        OgipSpectrum? found =
            spectra.Count == 0 ? null : spectra[RowMatch.Of(reference, spectra.Count, Cell, source, warnings)];
        if (found is null || (found.Unit == source.Unit && found.Row == source.Row))
        {
            throw new CountDataException(
                "NotABackground",
                $"{reference}: there is no background spectrum for {source.Place} here.",
                Remedy.GiveOrDropBackground
            );
        }

        return found;
    }

    public void Dispose() => streams.ForEach(stream => stream.Dispose());

    private static List<OgipSpectrum> Spectra(IEnumerable<FitsUnit> tables, bool background)
    {
        List<FitsUnit> all = [.. tables.Where(OgipSpectrum.IsSpectrum)];
        List<FitsUnit> preferred = all.FindAll(unit => OgipSpectrum.IsBackground(unit) == background);
        return OgipSpectrum.All(preferred.Count > 0 ? preferred : all);
    }
}
