using System.Text;
using Sylvan.Data.Csv;

namespace PoissonStats;

/// <summary>The rows of delimited text.</summary>
internal sealed class DelimitedRows : TableRows
{
    private readonly RecordFeed feed;
    private readonly CsvDataReader csv;
    private int line;

    /// <summary>Starts at <paramref name="firstLine"/>. A space as the delimiter means any run of white space.</summary>
    public DelimitedRows(TextFile file, char delimiter, int firstLine, int bufferSize = 1 << 14)
    {
        feed = new RecordFeed(file.Open(), delimiter, firstLine);
        csv = CsvDataReader.Create(feed, new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            CsvStyle = CsvStyle.Lax,
            Comment = '\0',
            BufferSize = bufferSize,
            MaxBufferSize = 4 * LineReader.MaxLength,
        });
    }

    public override int Line => line;

    public override int Width => csv.RowFieldCount;

    /// <summary>The cells of one line. Faulty quotes count as text, and are reported when the row is read.</summary>
    public static string[] Split(string text, char delimiter)
    {
        if (!text.Contains('"'))
        {
            return delimiter == ' '
                ? [.. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).TakeWhile(cell => cell != "#")]
                : text.Split(delimiter, StringSplitOptions.TrimEntries);
        }

        try
        {
            using var stream = new MemoryStream(Encoding.UTF8.GetBytes(text));
            using var rows = new DelimitedRows(new TextFile(stream, Encoding.UTF8, ""), delimiter, 1, bufferSize: 1024);
            return rows.Read() ? rows.Cells() : [];
        }
        catch (CountDataException)
        {
            return Split(text.Replace('"', '\''), delimiter);
        }
    }

    public override bool Read() => csv.Read() && feed.Lines.TryDequeue(out line);

    public override ReadOnlySpan<char> Text(int column) => column < Width ? csv.GetFieldSpan(column) : [];

    public override void Dispose()
    {
        csv.Dispose();
        feed.Dispose();
    }
}
