using PoissonStats.Calibration;

// Runs the sections named as arguments, or all, and rewrites the pages from the CSV files. "report" runs none.
string[] names = args.Length == 0 ? [.. Study.Names] : [.. args.Except(["report"])];
if (names.Except(Study.Names).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no section '{unknown}'. Give report, or some of: {string.Join(' ', Study.Names)}"
    );
    return 1;
}

foreach (string name in names)
{
    Console.WriteLine(name);
    Study.Run(name);
}

foreach ((string file, string text) in Study.Pages(Results.Stored()))
{
    File.WriteAllText(Study.InDocs(file), text);
}

return 0;
