namespace PoissonStats.Calibration;

/// <summary>A part of the study whose results are rows of calibration.csv.</summary>
/// <param name="Name">Its name on the command line and in the CSV.</param>
/// <param name="Method">What is drawn, fitted and counted.</param>
internal sealed record Section(string Name, string Method, Func<IEnumerable<Row>> Run)
{
    /// <summary>A file of the repository that the study was built in, or else runs in.</summary>
    public static string PathOf(string relative)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "PoissonStats.psd1")))
        {
            folder = folder.Parent;
        }

        return Path.GetFullPath(relative, folder?.FullName ?? Environment.CurrentDirectory);
    }

    public static Outcome Alarm(double pValue, string? warning = null) =>
        (pValue <= 0.05 + 1e-12 ? Outcome.Hit : 0)
        | (pValue <= 0.01 + 1e-12 ? Outcome.HitAtOnePercent : 0)
        | (pValue <= 0.001 + 1e-12 ? Outcome.HitAtOnePerMille : 0)
        | (warning is null ? 0 : Outcome.Warned);

    public static Outcome Event(bool happened) => happened ? Outcome.Hit : Outcome.None;

    /// <summary>A refusal counts as a trial without an alarm.</summary>
    public static Outcome Try(Func<Outcome> trial)
    {
        try
        {
            return trial();
        }
        catch (CountDataException)
        {
            return Outcome.Unjudged;
        }
    }
}
