namespace PoissonStats.Detection.Images;

/// <summary>An image with its PSF, and the fit of a source at the centre of every pixel.</summary>
internal sealed class SourceField
{
    /// <summary>The most that image pixels times PSF pixels may be.</summary>
    private const double MaxWork = 4e9;

    public SourceField(
        CountImage image,
        PointSpread psf,
        double? knownBackground,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        Image = image;
        Psf = psf;
        KnownBackground = knownBackground;
        Cancellation = cancellation;
        RequireWork(psf.Taps.Length);
        DeltaC = new double[image.Counts.Length];
        Coverage = new double[DeltaC.Length];
        for (int pixel = 0; pixel < DeltaC.Length; pixel++)
        {
            progress((double)pixel / DeltaC.Length);
            SourceFit fit = Fit(pixel);
            DeltaC[pixel] = fit.DeltaC;
            Coverage[pixel] = fit.Coverage;
        }

        Searched = [.. Enumerable.Range(0, DeltaC.Length).Where(pixel => Coverage[pixel] >= SourceFit.MinCoverage)];
        if (Searched.Length == 0)
        {
            const double Percent = 100 * SourceFit.MinCoverage;
            throw new CountDataException(
                "PsfTooWide",
                $"{image.Name}: at no position do the usable pixels hold {Percent}% of the PSF. "
                    + $"Give its size in pixels, or a larger image."
            );
        }

        Best = Searched.MaxBy(pixel => DeltaC[pixel]);
    }

    public CountImage Image { get; }

    public PointSpread Psf { get; }

    public double? KnownBackground { get; }

    public CancellationToken Cancellation { get; }

    public double[] DeltaC { get; }

    public double[] Coverage { get; }

    public int[] Searched { get; }

    public int Best { get; }

    /// <summary>The counts per pixel if there is no source.</summary>
    public double Flat => KnownBackground ?? (Image.Total / Image.LivePixels);

    public SourceFit Fit(int pixel, double dx = 0, double dy = 0)
    {
        Cancellation.ThrowIfCancellationRequested();
        return new SourceFit(Image, dx == 0 && dy == 0 ? Psf.Taps : Psf.Shifted(dx, dy), pixel, KnownBackground);
    }

    public void RequireWork(double psfPixels)
    {
        if (psfPixels * Image.Counts.Length > MaxWork)
        {
            throw new CountDataException(
                "ImageTooLarge",
                $"{Image.Name}: {Image.Counts.Length} pixels times {psfPixels:F0} of the PSF exceed the limit of "
                    + $"{MaxWork:g1}. Crop or bin the image."
            );
        }
    }
}
