using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace PoissonStats.Audit;

/// <summary>A file of the archive, or a folder that could not be listed, with the reason.</summary>
internal readonly record struct ArchiveEntry(string Path, string RelativePath, string? Fault = null)
{
    /// <summary>Depends only on the path below the root, so machines agree and new files move no old ones.</summary>
    public int Shard(int shardCount)
    {
        if (shardCount == 1)
        {
            return 0;
        }

        string portablePath = RelativePath.Replace('\\', '/');
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(portablePath));
        return (int)(BinaryPrimitives.ReadUInt32LittleEndian(hash) % shardCount);
    }
}
