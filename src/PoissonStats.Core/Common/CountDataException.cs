using PoissonStats.Common;

namespace PoissonStats;

/// <summary>A dataset or file that cannot be used. The message names the place, the cause and what to do.</summary>
public sealed class CountDataException : Exception
{
    internal CountDataException(string errorId, InvariantText message, Exception? inner = null)
        : base(message.Finish(), inner) => ErrorId = errorId;

    internal CountDataException(string errorId, InvariantText cause, Remedy remedy, Exception? inner = null)
        : base(Advice.After(cause, remedy), inner) => ErrorId = errorId;

    /// <summary>A stable name for the kind of fault, such as <c>NegativeCounts</c>.</summary>
    public string ErrorId { get; }
}
