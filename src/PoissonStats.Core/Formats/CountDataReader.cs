using PoissonStats.Common;
using PoissonStats.Data.Binning;
using PoissonStats.Formats;
using PoissonStats.Formats.Fits;
using PoissonStats.Formats.Ogip;
using PoissonStats.Formats.Qdp;
using PoissonStats.Formats.Tables;

namespace PoissonStats;

/// <summary>
/// Reads tables, workbooks, QDP and FITS files, gzipped or not. The content tells the format, not the extension.
/// </summary>
public static class CountDataReader
{
    /// <summary>
    /// Returns the datasets of a file: one for each group, sheet, block or spectrum. <c>file{2}</c> names one row of a
    /// type II spectrum.
    /// </summary>
    /// <exception cref="CountDataException">The file is missing, damaged, ambiguous or beyond a limit.</exception>
    public static IReadOnlyList<CountData> Read(string path, ImportOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        options ??= new ImportOptions();
        options.Check();
        if (!File.Exists(path) && SplitRow(path) is (string file, int row))
        {
            options = WithRow(options, row, path);
            path = file;
        }

        try
        {
            using Stream stream = InputFile.Open(path);
            IReadOnlyList<CountData> datasets = Read(stream, path, options);
            return [.. datasets.Select(data => options.Group is null ? data : data with { Group = options.Group })];
        }
        catch (IOException error)
        {
            throw new CountDataException("UnreadableFile", $"{path}: the file cannot be read. {error.Message}", error);
        }
        catch (Exception error) when (MemoryBudget.RanOut(error))
        {
            throw MemoryBudget.Exhausted(path, error);
        }
    }

    /// <summary>The parts of a name such as file{2}; null for any other.</summary>
    internal static (string File, int Row)? SplitRow(string path) =>
        path.EndsWith('}') && FileReference.Parse(path) is { Path.Length: > 0, Number: { } row }
            ? (path[..path.LastIndexOf('{')], row)
            : null;

    internal static IReadOnlyList<CountData> Read(Stream stream, string path, ImportOptions options)
    {
        Span<byte> start = stackalloc byte[9];
        int read = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        start = start[..read];
        stream.Position = 0;
        if (start.SequenceEqual("SIMPLE  ="u8))
        {
            return FitsCountReader.Read(stream, path, options);
        }

        string name = NameOf(path);
        List<CountData> datasets = start switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => WorkbookReader.Read(stream, path, name, options),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new CountDataException(
                "UnknownFormat",
                $"{path}: this is an old or password-protected Office file. Save it as .xlsx or CSV, "
                    + $"without a password."
            ),
            _ => TextFile.Decode(stream, path, file => ReadText(file, name, options)),
        };
        return BinTables(datasets, path, options);
    }

    /// <summary>The default name of a file's data: the file's name without its extension and .gz.</summary>
    internal static string NameOf(string path) => Path.GetFileNameWithoutExtension(GzipName.Unzipped(path));

    private static ImportOptions WithRow(ImportOptions options, int row, string path)
    {
        if (row < 1)
        {
            throw new CountDataException("NoSuchRow", $"{path}: rows count from 1.");
        }

        if (options.Rows?.Any(other => other != row) == true)
        {
            throw new CountDataException(
                "AmbiguousRow",
                $"{path}: the name picks a row, and other rows were asked for as well. Leave out the braces."
            );
        }

        return options with
        {
            Rows = [row],
        };
    }

    private static List<CountData> ReadText(TextFile file, string name, ImportOptions options)
    {
        var head = file.Head();
        return QdpParser.IsQdp(head.Select(line => line.Text))
            ? QdpReader.Read(file, name, options)
            : DelimitedTableReader.Read(file, head, name, options);
    }

    internal static List<CountData> BinTables(List<CountData> datasets, string path, ImportOptions options)
    {
        if ((options.Response ?? options.Arf ?? options.Background) is not null)
        {
            throw new CountDataException(
                "NotASpectrum",
                $"{path}: this is a table, and a response, an ARF or a background file applies only to OGIP spectra.",
                Remedy.OmitCompanions
            );
        }

        if (options.Rows is not null || options.TimeRange is not null)
        {
            throw new CountDataException(
                "NotASpectrum",
                $"{path}: this is a table, and only OGIP spectra are chosen by row or time.",
                Remedy.OmitRows
            );
        }

        return options.ReadEach(datasets, data => Unbinned.Bin(data, options));
    }
}
