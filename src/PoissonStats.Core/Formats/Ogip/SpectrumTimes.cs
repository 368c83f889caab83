using PoissonStats.Formats.Fits;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Ogip;

/// <summary>When a spectrum was taken, in seconds on the mission's clock (OGIP 93-003).</summary>
internal static class SpectrumTimes
{
    private const double SecondsPerDay = 86_400;

    /// <summary>From the row's own columns if it has any, else from the header.</summary>
    public static Interval? Of(OgipSpectrum spectrum)
    {
        FitsHeader header = spectrum.Unit.Header;
        if (StartInRow(spectrum) is not { } start)
        {
            return Of(header) ?? Of(spectrum.Unit.File.Units[0].Header);
        }

        double? stop = spectrum.Cell("TSTOP") ?? spectrum.Cell("ENDTIME") ?? spectrum.Cell("TIME_STOP");
        bool isTime = spectrum.Cell("TSTART") is null;
        double? elapsed = spectrum.Cell("TELAPSE");
        if (stop is null && (elapsed ?? spectrum.Cell("TIMEDEL") ?? header.TryNumber("TIMEDEL")) is { } step)
        {
            // Unless TIMEPIXR says otherwise, TIME is the start of a row with TELAPSE and the middle of one with
            // TIMEDEL.
            start -= isTime ? step * (header.TryNumber("TIMEPIXR") ?? (elapsed is null ? 0.5 : 0)) : 0;
            stop = start + step;
        }

        stop ??= start + (spectrum.Exposure() / SecondsPerUnit(header)) ?? start;
        double zero = isTime ? header.TryNumber("TIMEZERO") ?? 0 : 0;
        return InSeconds(zero + start, zero + stop, header);
    }

    public static Interval? Of(FitsHeader header) => InSeconds(Start(header), Time(header, "TSTOP"), header);

    public static double? StartInRow(OgipSpectrum spectrum) => spectrum.Cell("TSTART") ?? spectrum.Cell("TIME");

    public static double? Start(FitsHeader header) => Time(header, "TSTART");

    public static double Length(this Interval time) => time.High - time.Low;

    public static double Middle(this Interval time) => time.Low + (time.Length() / 2);

    public static Interval? InSeconds(double? start, double? stop, FitsHeader header)
    {
        double from = SecondsPerUnit(header) * (start ?? double.NaN);
        double to = SecondsPerUnit(header) * (stop ?? double.NaN);
        return from <= to && double.IsFinite(to - from) ? new Interval(from, to) : null;
    }

    // A time may be split into its whole part and its fraction.
    private static double? Time(FitsHeader header, string key) =>
        header.TryNumber(key) ?? header.TryNumber(key + "I") + header.TryNumber(key + "F");

    private static double SecondsPerUnit(FitsHeader header) => header.Is("TIMEUNIT", "d") ? SecondsPerDay : 1;
}
