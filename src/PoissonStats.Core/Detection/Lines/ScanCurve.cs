namespace PoissonStats.Detection.Lines;

/// <summary>
/// ΔC at each step of a scan, negative for absorption, and the ΔC at which each global p-value is reached.
/// </summary>
internal sealed record ScanCurve(
    string Axis,
    double[] Positions,
    double[] SignedDeltaC,
    (double GlobalPValue, double DeltaC)[] Thresholds
);
