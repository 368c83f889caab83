using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using PoissonStats.Detection.Images;
using static PoissonStats.Common.Text;

namespace PoissonStats.Reporting;

/// <summary>The image around a point source, with the confidence region of its position.</summary>
internal static class ImageFigure
{
    public static Figure Of(PointSource source, CountImage image)
    {
        const int Reach = 40;
        int left = Math.Max(1, (int)source.X - Reach),
            right = Math.Min(image.Width, (int)source.X + Reach);
        int bottom = Math.Max(1, (int)source.Y - Reach),
            top = Math.Min(image.Height, (int)source.Y + Reach);
        var figure = new Figure(
            source.Name,
            Invariant(
                $"Orange: the {source.Confidence:0.#%} region of the "
                    + $"position{(image.LivePixels < image.Counts.Length ? "; beige: left out" : "")}; "
                    + $"global p {(source.GlobalIsUpperBound ? '<' : '=')} {source.GlobalPValue:g2}"
            ),
            "X"
        );
        Axis panel = figure.Panel("Y");
        var pixels = new RectangleSeries { YAxisKey = panel.Key };
        var dead = new RectangleBarSeries
        {
            YAxisKey = panel.Key,
            FillColor = OxyColors.Wheat,
            StrokeThickness = 0,
        };
        for (int y = bottom; y <= top; y++)
        {
            for (int x = left; x <= right; x++)
            {
                if (image.Counts[image.IndexOf(x - 1, y - 1)] is > 0 and var counts)
                {
                    pixels.Items.Add(new(x - 0.5, x + 0.5, y - 0.5, y + 0.5, counts));
                }
                else if (!image.Live[image.IndexOf(x - 1, y - 1)])
                {
                    dead.Items.Add(new(x - 0.5, y - 0.5, x + 0.5, y + 0.5));
                }
            }
        }

        figure.Model.Series.Add(pixels);
        figure.Model.Series.Add(dead);
        figure.Model.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Title = "Counts",
                AxisTitleDistance = 12,
                Minimum = 0,
                MinimumMajorStep = 1,
                Palette = OxyPalette.Interpolate(32, OxyColors.White, Figure.Fill, Figure.Ink),
            }
        );
        (figure.Model.Axes[0].Minimum, figure.Model.Axes[0].Maximum, panel.Minimum, panel.Maximum) = (
            left - 0.5,
            right + 0.5,
            bottom - 0.5,
            top + 0.5
        );

        // The margins make the pixels square. OxyPlot's own way widens an axis, which shows sky that the image does not
        // have.
        const double Foot = 50,
            Sides = 160;
        OxyThickness padding = figure.Model.Padding;
        double width = Figure.Width - padding.Left - padding.Right,
            height = Figure.Height - padding.Top - padding.Bottom - Foot;
        double scale = Math.Min((width - Sides) / (right - left + 1), height / (top - bottom + 1));
        double spareX = (width - (scale * (right - left + 1))) / 2,
            spareY = (height - (scale * (top - bottom + 1))) / 2;
        figure.Model.PlotMargins = new(spareX, spareY, spareX, spareY + Foot);
        figure.Model.Axes[0].MinimumMajorStep = panel.MinimumMajorStep = 1;

        // A side of a pixel is on the outline where the neighbour beyond it is outside the region.
        HashSet<ImagePixel> region = [.. source.Region];
        (int X, int Y)[] sides = [(1, 0), (-1, 0), (0, 1), (0, -1)];
        figure.Segments(
            panel,
            Figure.Accent,
            region.SelectMany(p =>
                sides
                    .Where(d => !region.Contains(new(p.X + d.X, p.Y + d.Y)))
                    .Select(d =>
                        (
                            p.X + ((d.X - d.Y) / 2.0),
                            p.Y + ((d.Y - d.X) / 2.0),
                            p.X + ((d.X + d.Y) / 2.0),
                            p.Y + ((d.Y + d.X) / 2.0)
                        )
                    )
            ),
            2
        );
        return figure;
    }
}
