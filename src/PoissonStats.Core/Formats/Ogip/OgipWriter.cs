using System.IO.Compression;
using PoissonStats.Formats.Fits;

namespace PoissonStats.Formats.Ogip;

/// <summary>Writes datasets as type I spectra, each with its background beside it.</summary>
internal sealed class OgipWriter
{
    private const int MostListed = 3;

    private readonly SpectrumToWrite[] spectra;
    private readonly bool overwrite;
    private readonly string? leftOver;

    /// <summary>Checks every dataset and every file, and writes nothing yet.</summary>
    /// <param name="path">A file or a folder, as <see cref="SpectrumPaths.Of"/> takes it.</param>
    /// <param name="datasets">The datasets.</param>
    /// <param name="overwrite">Whether files may be replaced.</param>
    public OgipWriter(string path, IReadOnlyList<CountData> datasets, bool overwrite)
    {
        if (datasets.Count is 0 or > OgipSpectrum.MaxSpectra)
        {
            throw new CountDataException(
                datasets.Count == 0 ? "NoBins" : "TooLarge",
                $"{path}: there are {datasets.Count} datasets, and there must be from 1 to {OgipSpectrum.MaxSpectra}. "
                    + $"Nothing was written."
            );
        }

        path = Path.GetFullPath(path);
        this.overwrite = overwrite;
        Paths = SpectrumPaths.Of(path, datasets);
        Dictionary<string, CountData?> backgrounds = [];
        spectra = [.. datasets.Zip(Paths, (data, paths) => new SpectrumToWrite(data, paths, backgrounds))];
        RequireFree(datasets);
        string next = SpectrumPaths.Numbered(path, datasets.Count + 1);
        leftOver = datasets.Count > 1 && !Directory.Exists(path) && File.Exists(next) ? next : null;
    }

    /// <summary>The files of each dataset.</summary>
    public SpectrumPaths[] Paths { get; }

    /// <summary>Writes the chosen datasets, all or none, and returns what the user should know of the files.</summary>
    public List<string> Write(Predicate<SpectrumPaths> isChosen, CancellationToken cancellation = default)
    {
        int[] chosen = [.. Enumerable.Range(0, spectra.Length).Where(i => isChosen(Paths[i]))];
        IEnumerable<(string, Action<Stream>)> FilesOf(int i)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Paths[i].Background is { } background)
            {
                yield return (background, stream => Write(spectra[i].Background(), background, stream));
            }

            yield return (Paths[i].Source, stream => Write(spectra[i].Source(), Paths[i].Source, stream));
        }

        OutputFile.WriteAll(chosen.SelectMany(FilesOf), overwrite);
        List<string> warnings =
        [
            .. from i in chosen
            from loss in spectra[i].Losses()
            group Path.GetFileName(Paths[i].Source) by loss into names
            select $"{Listed([.. names])}: {names.Key}",
        ];
        if (chosen.Length > 0 && leftOver is not null)
        {
            warnings.Add($"{Path.GetFileName(leftOver)} was there before, and is not one of these spectra.");
        }

        return warnings;
    }

    private static string Listed(string[] names) =>
        string.Join(", ", names.Take(MostListed))
        + (names.Length > MostListed ? $" and {names.Length - MostListed} more" : "");

    private static void Write(TableToWrite table, string path, Stream stream)
    {
        using GZipStream? zipped = GzipName.IsZipped(path)
            ? new(stream, CompressionLevel.Optimal, leaveOpen: true)
            : null;
        table.WriteTo(zipped ?? stream);
    }

    private void RequireFree(IReadOnlyList<CountData> datasets)
    {
        HashSet<string> needed =
        [
            .. datasets
                .SelectMany(data =>
                    new[]
                    {
                        data.Origin?.Response,
                        data.Origin?.Arf,
                        data.Response?.Source?.Matrix,
                        data.Response?.Source?.Area,
                    }
                )
                .OfType<string>()
                .Distinct()
                .Select(OutputFile.Target),
        ];
        foreach (string file in Paths.SelectMany(paths => paths.All))
        {
            if (needed.Contains(OutputFile.Target(file)))
            {
                throw new CountDataException(
                    "FileInUse",
                    $"{file}: this is a response or ARF of the data, which must not be replaced. Choose another name."
                );
            }

            CountDataWriter.RequireWritable(file, overwrite);
        }
    }
}
