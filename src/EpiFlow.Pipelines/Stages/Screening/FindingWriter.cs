using System.Globalization;
using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>Puts what screening found in one release into words.</summary>
internal sealed class FindingWriter(SourceData source, CountTable counts, string? region)
{
    private string Place => region is null ? source.Position : $"{source.Position}, region {region}";

    public static string Number(double value) => value.ToString(Math.Abs(value) >= 10 ? "N0" : "0.###", CultureInfo.InvariantCulture);

    public static string Dates(CountTable counts, DateOnly first, DateOnly last) =>
        first == last ? $"for {counts.Text(first)}" : $"from {counts.Text(first)} to {counts.Text(last)}";

    public DataFinding Of(Suspect suspect)
    {
        var period = counts.Periods[suspect.First];
        var count = Number((suspect.Group is { } index ? period.Values[index] : period.Sum ?? period.Values.Sum()) ?? 0);
        var group = suspect.Group is { } named ? $" of {counts.Groups[named].Name}" : "";
        var dates = Dates(counts, period.End, counts.Periods[suspect.Last].End);
        var expectation = $"where the earlier data suggest about {Number(suspect.Expected)}";
        var what = suspect.Kind switch
        {
            FindingKind.Padding => $"every count {dates} is 0, {expectation}, as if periods with no data had been filled with zeros.",
            FindingKind.Repeat => $"the counts {dates} repeat those of the period before exactly ({count} in all).",
            _ => $"the count{group} {dates} is {count}, {expectation}.",
        };
        var isPlural = suspect.Kind is FindingKind.Padding or FindingKind.Repeat;
        var done = (suspect.SetAside, isPlural) switch
        {
            (true, true) => "They were set aside, and the forecast goes on without them. If they are right, add",
            (true, false) => "It was set aside, and the forecast goes on without it. If it is right, add",
            (false, true) => "They were kept. If they are wrong, add",
            (false, false) => "It was kept. If it is wrong, add",
        };
        var setting = suspect.SetAside ? "screening.accept" : "screening.exclude";
        return Finding(period.End, suspect.Kind, suspect.SetAside, $"{what} {done} the date to '{setting}'.");
    }

    public DataFinding Of(ReleaseFault fault)
    {
        var last = counts.Periods[^1].End;
        var previous = source.PreviousFile is { } file && file != source.Position ? file : "the previous release";
        var what = fault.Kind == FindingKind.Shift
            ? $"gives the counts of {previous} under dates {Figures.Count(Math.Abs(fault.Shift), "period")} "
                + (fault.Shift > 0 ? "later" : "earlier")
            : $"rewrites the history of {previous}, typically by a factor of {Number(Math.Round(fault.Factor, 1))}";
        var done = fault.SetAside
            ? "It was set aside, and the release before it was used. If it is right, add its last date to 'screening.accept'."
            : "It was kept. Ask the publisher whether the way of counting has changed.";
        return Finding(last, fault.Kind, fault.SetAside, $"the release that ends on {counts.Text(last)} {what}. {done}");
    }

    public DataFinding Finding(DateOnly date, FindingKind kind, bool setAside, string problem) =>
        new(source.Name, source.Position, region, date, kind, setAside, $"{Place}: {problem}");
}
