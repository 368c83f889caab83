using PoissonStats.Common;
using PoissonStats.Formats.Fits;

namespace PoissonStats.Formats.Ogip;

/// <summary>The response, ARF and background that go with one spectrum, and those it names in vain.</summary>
internal sealed class CompanionFiles
{
    private readonly OgipSpectrum spectrum;
    private readonly List<string> warnings;

    public CompanionFiles(OgipSpectrum spectrum, ImportOptions options, List<string> warnings)
    {
        (this.spectrum, this.warnings) = (spectrum, warnings);
        if (!options.NoResponse)
        {
            Response = Find(options.Response, "RESPFILE", Remedy.FindResponse, ".rsp", ".rmf");
            ResponseIsMissing = Missing.Count > 0;
            Arf = Find(options.Arf, "ANCRFILE", Remedy.FindArf, ".arf");
        }

        if (!options.NoBackground)
        {
            Background = FindBackground(options.Background);
        }

        if (!FileReference.IsNone(spectrum.Text("CORRFILE")) && spectrum.PerChannel("CORRSCAL")?[0] is not (null or 0))
        {
            warnings.Add($"The correction file {spectrum.Text("CORRFILE")} (CORRFILE) is not applied.");
        }
    }

    public FileReference? Response { get; }

    public FileReference? Arf { get; }

    public FileReference? Background { get; }

    public bool ResponseIsMissing { get; }

    public List<string> Missing { get; } = [];

    private FileReference? FindBackground(string? given)
    {
        string? named = spectrum.Text("BACKFILE");
        if (given is null && spectrum.IsNet)
        {
            if (!FileReference.IsNone(named))
            {
                warnings.Add($"The spectrum is marked NET, so its background {named} is not taken off again.");
            }

            return null;
        }

        FitsFile file = spectrum.Unit.File;
        if (
            given is null
            && FileReference.IsNone(named)
            && !OgipSpectrum.IsBackground(spectrum.Unit)
            && file.Tables.Any(unit => OgipSpectrum.IsBackground(unit) && OgipSpectrum.IsSpectrum(unit))
        )
        {
            return new FileReference(file.Path);
        }

        return Find(given, "BACKFILE", Remedy.FindBackground, ".bak");
    }

    private FileReference? Find(string? given, string keyword, Remedy remedy, params string[] endings)
    {
        if (given is not null)
        {
            return File.Exists(given) ? new FileReference(given) : FileReference.Parse(given);
        }

        string? named = spectrum.Text(keyword);
        if (FileReference.IsNone(named))
        {
            return null;
        }

        // %match% stands for the spectrum's own name with the usual ending.
        string path = spectrum.Unit.File.Path,
            stem = Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.Ordinal) ? path[..^3] : path);
        IEnumerable<FileReference> candidates = named!.Equals("%match%", StringComparison.OrdinalIgnoreCase)
            ? endings.Select(ending => new FileReference(stem + ending))
            : [FileReference.Parse(named)];
        FileReference? found = candidates
            .Select(candidate => candidate.FindFrom(path))
            .FirstOrDefault(candidate => candidate is not null);
        if (found is null)
        {
            Missing.Add(candidates.First().Path);
            warnings.Add(Advice.After($"{Missing[^1]} ({keyword}) was not found.", remedy));
        }

        return found;
    }
}
