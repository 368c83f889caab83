using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using PoissonStats.Detection.Lines;
using static PoissonStats.Common.Text;

namespace PoissonStats.Reporting;

/// <summary>ΔC along a line scan, with the thresholds of its global p-value.</summary>
internal static class ScanFigure
{
    public static Figure Of(LineCandidate line)
    {
        ScanCurve curve = line.Curve.Value;
        double left = curve.Positions[0];
        double right = curve.Positions[^1];
        var figure = new Figure(line.Name, Subtitle(line), curve.Axis, Figure.IsWideInEnergy(left, right, curve.Axis));
        Axis panel = figure.Panel("ΔC");
        figure.Line(panel, Figure.Ink, Points(curve), thickness: 1.2);

        IEnumerable<int> signs = curve.SignedDeltaC.Select(Math.Sign).Where(sign => sign != 0).Distinct();
        foreach (int sign in signs)
        {
            foreach (var (level, deltaC) in curve.Thresholds)
            {
                var start = new DataPoint(left, sign * deltaC);
                var end = new DataPoint(right, sign * deltaC);
                figure.Line(panel, Figure.Accent, [start, end], thickness: 1, LineStyle.Dash);
                figure.Model.Annotations.Add(Label(panel, Invariant($"p = {level}"), end));
            }
        }

        return figure;
    }

    private static string Subtitle(LineCandidate line)
    {
        double position = line.Redshift ?? line.Center;
        char relation = line.GlobalIsUpperBound ? '<' : '=';
        return Invariant(
            $"At {position:g4}, global p {relation} {line.GlobalPValue:g2}. "
                + $"Emission upward, absorption downward; orange: global thresholds"
        );
    }

    private static IEnumerable<DataPoint> Points(ScanCurve curve)
    {
        for (int i = 0; i < curve.Positions.Length; i++)
        {
            if (FollowsGap(curve.Positions, i))
            {
                yield return DataPoint.Undefined;
            }

            yield return new(curve.Positions[i], curve.SignedDeltaC[i]);
        }
    }

    // A step far longer than those on both sides of it crosses a stretch that was not searched.
    private static bool FollowsGap(double[] x, int i)
    {
        double StepTo(int k) => x[k] - x[k - 1];

        return i > 1 && i + 1 < x.Length && StepTo(i) > 3 * Math.Max(StepTo(i - 1), StepTo(i + 1));
    }

    private static TextAnnotation Label(Axis panel, string text, DataPoint position) =>
        new()
        {
            Text = text,
            TextPosition = position,
            TextHorizontalAlignment = HorizontalAlignment.Right,
            TextVerticalAlignment = VerticalAlignment.Bottom,
            TextColor = Figure.Accent,
            StrokeThickness = 0,
            Offset = new(-4, -6),
            YAxisKey = panel.Key,
        };
}
