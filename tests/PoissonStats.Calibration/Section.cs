namespace PoissonStats.Calibration;

/// <summary>One table of the study. Every public static property of this type in the assembly is run and reported.</summary>
/// <param name="Order">Its place in the report.</param>
/// <param name="Name">Its name on the command line and in the CSV.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Method">What is drawn, fitted and counted.</param>
/// <param name="Run">Measures its rows; the table has a line for each cell and a column for each method.</param>
internal sealed record Section(int Order, string Name, string Title, string Method, Func<IEnumerable<Row>> Run)
{
    public static IEnumerable<Section> All =>
        typeof(Section)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetProperties())
            .Where(property => property.PropertyType == typeof(Section))
            .Select(property => (Section)property.GetValue(null)!)
            .OrderBy(section => section.Order);

    /// <summary>A file of the repository, from whose root the study runs.</summary>
    public static string PathOf(string relative) => Path.GetFullPath(relative);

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
