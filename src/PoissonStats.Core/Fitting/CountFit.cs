namespace PoissonStats;

/// <summary>A model fitted to one dataset, or to several at once.</summary>
public sealed record CountFit : IHasDatasets
{
    internal CountFit(string name, string expression, CountData[] data) => (Name, Expression, Fitted) = (name, expression, data);

    /// <summary>The name of the dataset or datasets.</summary>
    public string Name { get; }

    /// <summary>The model.</summary>
    public string Expression { get; }

    /// <summary>The statistic that was minimised.</summary>
    public FitStatistic FitStatistic { get; internal init; }

    /// <summary>Its value at the minimum.</summary>
    public double Statistic { get; internal init; }

    /// <summary>The number of bins in all datasets.</summary>
    public int Bins { get; internal init; }

    /// <summary>The number of fitted parameters, global ones counted once.</summary>
    public int FreeParameters { get; internal init; }

    /// <summary>Bins less free parameters.</summary>
    public int DegreesOfFreedom => Bins - FreeParameters;

    /// <summary>Whether a minimum was reached.</summary>
    public bool Converged { get; internal init; }

    /// <summary>The confidence of the parameters' intervals, if they were asked for.</summary>
    public double? Confidence { get; internal init; }

    /// <summary>The global parameters, then those of each group.</summary>
    public IReadOnlyList<FitParameter> Parameters { get; internal init; } = [];

    /// <summary>What the user should know about the fit.</summary>
    public string? Warning { get; internal init; }

    /// <summary>The <see cref="CountData"/> with the fitted model, or an array of them for several datasets.</summary>
    /// <remarks>One is given bare, as PowerShell does, which also keeps it within the default depth of ConvertTo-Json.</remarks>
    public object Data => Fitted.Length == 1 ? Fitted[0] : Fitted;

    internal CountData[] Fitted { get; }

    /// <summary>Repeats this fit on other data.</summary>
    internal CountFitter? Fitter { get; init; }

    IReadOnlyList<CountData> IHasDatasets.Datasets() => Converged ? Fitted : throw new CountDataException(
        "NotConverged", $"{Name}: the fit of '{Expression}' did not converge, so it cannot be judged. Fit again with -Start, -Freeze or a simpler model.");
}

/// <summary>A parameter of a fit.</summary>
public sealed record FitParameter
{
    internal FitParameter(string name) => Name = name;

    /// <summary>The name, such as <c>powerlaw.Index</c>.</summary>
    public string Name { get; }

    /// <summary>Its data group in a simultaneous fit; null for a global parameter and in a single fit.</summary>
    public string? Group { get; internal init; }

    /// <summary>The best value.</summary>
    public double Value { get; internal init; }

    /// <summary>The 1σ error from the covariance; null if it is frozen, at a limit or degenerate, or the fit did not converge.</summary>
    public double? Error { get; internal init; }

    /// <summary>The lower end of the profile-likelihood interval, or the lower limit if that comes first.</summary>
    public double? Lower { get; internal init; }

    /// <summary>The upper end of the profile-likelihood interval, or the upper limit if that comes first.</summary>
    public double? Upper { get; internal init; }

    /// <summary>Whether the interval reaches one of the parameter's limits.</summary>
    public bool OneSided { get; internal init; }

    /// <summary>Whether it was held at its value.</summary>
    public bool Frozen { get; internal init; }

    /// <summary>Whether it is a function of other parameters.</summary>
    public bool Linked { get; internal init; }

    /// <summary>Whether the best value lies on one of its limits.</summary>
    public bool AtLimit { get; internal init; }

    /// <summary>Returns the name and the value.</summary>
    public override string ToString() => FormattableString.Invariant($"{(Group is null ? "" : Group + ":")}{Name}={Value:R}");
}
