namespace PoissonStats;

/// <summary>What a goodness-of-fit test concludes.</summary>
public enum Verdict
{
    /// <summary>The data are consistent with the model.</summary>
    Acceptable,

    /// <summary>The p-value is below the significance level.</summary>
    Rejected,

    /// <summary>The data follow the model more closely than chance allows.</summary>
    TooGood,
}
