using PoissonStats.Formats.Ogip;

namespace PoissonStats.Formats;

/// <summary>
/// Keeps reading within the memory that the process may use, as a container or a batch job limits it.
/// </summary>
internal static class MemoryBudget
{
    /// <summary>Smaller needs are not worth the look.</summary>
    private const long LeastChecked = 8 << 20;

    private const string Remedies = "Give the process more memory, or split or rebin the data.";

    public static long Limit => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>
    /// Throws unless so many more bytes fit, if need be after letting go of the responses in the cache.
    /// </summary>
    public static void Require(long bytes, string place)
    {
        if (bytes < LeastChecked || bytes < Limit - GC.GetTotalMemory(forceFullCollection: false))
        {
            return;
        }

        if (bytes < Limit)
        {
            ResponseCache.Shared.Clear();
        }

        long free = Limit - GC.GetTotalMemory(forceFullCollection: bytes < Limit);
        if (bytes >= free)
        {
            throw new CountDataException(
                "NotEnoughMemory",
                $"{place}: the data are too large for the memory at hand. They need {bytes >> 20} MB, and "
                    + $"{free >> 20} of {Limit >> 20} MB are free. {Remedies}"
            );
        }
    }

    /// <summary>Whether memory ran out, on this thread or on one that worked for it.</summary>
    public static bool RanOut(Exception fault) =>
        fault is OutOfMemoryException || (fault is AggregateException all && all.InnerExceptions.Any(RanOut));

    /// <summary>The error for work that ran out of memory. Frees what it can for the work that follows.</summary>
    public static CountDataException Exhausted(string place, Exception fault)
    {
        ResponseCache.Shared.Clear();
        return new(
            "NotEnoughMemory",
            $"{place}: the data are too large for the memory at hand ({Limit >> 20} MB). {Remedies}",
            fault
        );
    }
}
