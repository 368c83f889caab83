using PoissonStats.Numerics;

namespace PoissonStats.Detection.Images;

/// <summary>Position and intensity by maximum likelihood, with limits from the profile of C (Cash 1979).</summary>
internal static class LikelihoodLocator
{
    public static SourceEstimate Locate(SourceField field, double confidence)
    {
        (double x, double y, SourceFit best) = Refine(field);

        // The quantiles of χ² with one degree of freedom for the intensity, and two for the position.
        double intensityFloor = best.DeltaC - Math.Pow(Tails.NormalQuantile((1 - confidence) / 2), 2);
        double positionFloor = best.DeltaC + (2 * Math.Log(1 - confidence));
        return new SourceEstimate(
            x,
            y,
            best,
            best.Intensity,
            Limits(field, best, intensityFloor),
            best.Background,
            field.KnownBackground is null ? best.BackgroundError() : null,
            Region(field, x, y, positionFloor)
        );
    }

    // A compass search from the best pixel centre, down to 1/512 of a pixel.
    private static (double X, double Y, SourceFit Fit) Refine(SourceField field)
    {
        (double y, double x) = Math.DivRem(field.Best, field.Image.Width);
        SourceFit best = field.Fit(field.Best);
        double step = 0.5;
        while (step > 0.001)
        {
            double before = best.DeltaC;
            foreach ((double u, double v) in new[] { (x + step, y), (x - step, y), (x, y + step), (x, y - step) })
            {
                int column = (int)Math.Round(u);
                int row = (int)Math.Round(v);
                int pixel = field.Image.IndexOf(column, row);
                if (pixel < 0)
                {
                    continue;
                }

                SourceFit fit = field.Fit(pixel, u - column, v - row);
                if (fit.DeltaC > best.DeltaC + 1e-6)
                {
                    (x, y) = (u, v);
                    best = fit;
                }
            }

            step /= best.DeltaC > before ? 1 : 2;
        }

        return (x, y, best);
    }

    // The position is free too, so the interval is the union of those at all positions that reach the floor.
    private static (double Lower, double Upper) Limits(SourceField field, SourceFit best, double floor)
    {
        double lower = best.Intensity;
        double upper = best.Intensity;
        IEnumerable<int> reaching = field.Searched.Where(pixel => field.DeltaC[pixel] > floor);
        foreach (SourceFit fit in reaching.Select(pixel => field.Fit(pixel)).Prepend(best))
        {
            bool Allowed(double intensity) => fit.Profile(intensity) >= floor;
            if (lower > 0 && (fit.Intensity <= lower || Allowed(lower)))
            {
                lower = Bisection.Limit(Math.Min(lower, fit.Intensity), 0, Allowed);
            }

            if (fit.Intensity >= upper || Allowed(upper))
            {
                upper = Bisection.LimitAbove(Math.Max(upper, fit.Intensity), Allowed);
            }
        }

        return (lower, upper);
    }

    // A pixel belongs if its centre reaches the floor or, next to a member, its point nearest the best position does.
    private static HashSet<int> Region(SourceField field, double x, double y, double floor)
    {
        CountImage image = field.Image;
        HashSet<int> region =
        [
            image.IndexOf((int)Math.Round(x), (int)Math.Round(y)),
            .. field.Searched.Where(pixel => field.DeltaC[pixel] >= floor),
        ];
        HashSet<int> tried = [.. region];
        foreach (int member in region.ToArray())
        {
            for (int neighbour = 0; neighbour < 9; neighbour++)
            {
                int column = (member % image.Width) + (neighbour % 3) - 1;
                int row = (member / image.Width) + (neighbour / 3) - 1;
                int pixel = image.IndexOf(column, row);
                if (pixel < 0 || !tried.Add(pixel))
                {
                    continue;
                }

                double dx = Math.Clamp(x - column, -0.5, 0.5);
                double dy = Math.Clamp(y - row, -0.5, 0.5);
                if (field.Fit(pixel, dx, dy).DeltaC >= floor)
                {
                    region.Add(pixel);
                }
            }
        }

        return region;
    }
}
