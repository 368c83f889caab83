using PoissonStats.Common;

namespace PoissonStats.Formats.Ogip;

/// <summary>The response, ARF and background that go with one spectrum, and those it names in vain.</summary>
internal sealed class CompanionFiles
{
    private readonly OgipSpectrum spectrum;
    private readonly List<string> warnings;

    public CompanionFiles(OgipSpectrum spectrum, ImportOptions options, List<string> warnings)
    {
        this.spectrum = spectrum;
        this.warnings = warnings;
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

        string? correction = spectrum.Text("CORRFILE");
        if (!FileReference.IsNone(correction) && spectrum.PerChannel("CORRSCAL")?[0] is not (null or 0))
        {
            warnings.Add($"The correction file {correction} (CORRFILE) is not applied.");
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

        if (given is null && FileReference.IsNone(named) && HasBackgroundInOwnFile())
        {
            return new FileReference(spectrum.Unit.File.Path);
        }

        return Find(given, "BACKFILE", Remedy.FindBackground, ".bak");
    }

    private bool HasBackgroundInOwnFile() =>
        !OgipSpectrum.IsBackground(spectrum.Unit)
        && spectrum.Unit.File.Tables.Any(unit => OgipSpectrum.IsBackground(unit) && OgipSpectrum.IsSpectrum(unit));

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

        string path = spectrum.Unit.File.Path;
        FileReference[] candidates = Candidates(named!, path, endings);
        foreach (FileReference candidate in candidates)
        {
            if (candidate.FindFrom(path) is { } found)
            {
                return found;
            }
        }

        string missing = candidates[0].Path;
        Missing.Add(missing);
        warnings.Add(Advice.After($"{missing} ({keyword}) was not found.", remedy));
        return null;
    }

    // %match% stands for the spectrum's own name with the usual ending.
    private static FileReference[] Candidates(string named, string spectrumPath, string[] endings)
    {
        if (!named.Equals("%match%", StringComparison.OrdinalIgnoreCase))
        {
            return [FileReference.Parse(named)];
        }

        bool zipped = spectrumPath.EndsWith(".gz", StringComparison.Ordinal);
        string stem = Path.GetFileNameWithoutExtension(zipped ? spectrumPath[..^3] : spectrumPath);
        return Array.ConvertAll(endings, ending => new FileReference(stem + ending));
    }
}
