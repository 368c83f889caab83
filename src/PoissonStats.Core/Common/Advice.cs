namespace PoissonStats.Common;

/// <summary>Joins the cause of an error or a warning to the host's words for its remedy.</summary>
internal static class Advice
{
    /// <summary>Set by the host as it loads, since only it knows the names of its commands and options.</summary>
    public static Func<Remedy, string>? Wording { get; set; }

    public static string After(string cause, Remedy remedy) => Wording is null ? cause : $"{cause} {Wording(remedy)}";

    public static string After(InvariantText cause, Remedy remedy) => After(cause.Finish(), remedy);
}
