namespace PoissonStats.Formats.Fits;

/// <summary>A header and the place of its data. Index 0 is the primary unit.</summary>
internal sealed class FitsUnit(FitsFile file, int index, FitsHeader header, long dataStart, long dataLength)
{
    private FitsTable? table;

    public FitsFile File => file;

    public int Index => index;

    public FitsHeader Header => header;

    public long DataLength => dataLength;

    public bool IsTable => header.Is("XTENSION", "BINTABLE");

    public bool IsImage => (index == 0 || header.Is("XTENSION", "IMAGE")) && dataLength > 0;

    public FitsTable Table
    {
        get
        {
            table ??= new FitsTable(this);
            return table;
        }
    }

    public bool IsNamed(string name) => header.Is("EXTNAME", name);

    /// <summary>Whether the name says so, or else the class, as with missions that have names of their own.</summary>
    public bool IsOfKind(string kind) => IsNamed(kind) || header.Is("HDUCLAS2", kind);

    /// <summary>Fills the buffer from an offset within the unit's data.</summary>
    public void Read(long offset, Span<byte> buffer) => file.Read(dataStart + offset, buffer);
}
