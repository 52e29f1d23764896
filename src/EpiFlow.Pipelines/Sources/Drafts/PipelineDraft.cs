using EpiFlow.Ingest;
using EpiFlow.Ingest.LongTables;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Sources.Drafts;

/// <summary>A pipeline for the ready-made model, written for a data file that has been read as the pipeline will read it.</summary>
internal sealed class PipelineDraft
{
    /// <summary>A place whose counts are within this share of the sum of all the others' is their total.</summary>
    private const double TotalTolerance = 0.02;

    private readonly DraftRequest _request;
    private readonly CancellationToken _cancellation;
    private readonly TableSurvey _survey;
    private readonly Setting _settings;
    private readonly SourceSettings _source;
    private readonly SourceVintage _newest;
    private readonly Setting? _places;

    /// <exception cref="InputException">A file cannot be read.</exception>
    /// <exception cref="PipelineException">The request lacks something that the model needs.</exception>
    public PipelineDraft(DraftRequest request, CancellationToken cancellation)
    {
        _request = request;
        _cancellation = cancellation;
        if (!request.Disease.Exists && !(request.GenerationTime.Exists && request.Delay.Exists))
        {
            throw new PipelineException("", "name the disease with --disease, or give its --generation-time and --delay in days.");
        }

        var given = SourceSettings.Read("", request.Source);
        _survey = TableSurvey.Of(given.File, given.Kind, given.Options, cancellation);
        var columns = request.Source["columns"].With("place", Setting.Of("place", _survey.Place)).With("as_of", Setting.Of("as_of", _survey.AsOf));
        if (_survey is { Place: null, Population: not null } && !columns["value"].Exists)
        {
            // Only the reader of long tables knows that a column of populations is not the counts.
            columns = columns.With("value", Value(_survey.Value));
        }

        _settings = request.Source.With("columns", columns);
        _source = SourceSettings.Read("", _settings);
        _newest = VintageReader.Read(_source.File, _source.Kind, _source.Options, cancellation)[^1];
        Warnings = [.. _newest.Table(_source.Kind).Warnings];
        _places = Places();
        Text = Write();
    }

    public string Text { get; }

    public List<string> Warnings { get; }

    /// <summary>The files that belong in the pipeline's input folder.</summary>
    public IEnumerable<string> Files => new[] { _source.File, _source.IsByRegion ? _places?["file"].Text() : null }.OfType<string>().Distinct();

    /// <summary>What was found, for the user to check.</summary>
    public string Summary => $"{(_source.IsByRegion ? Figures.Count(_newest.Regions.Count, "place") : "One series")}, in periods of "
        + $"{Figures.Count(_newest.Description.PeriodDays, "day")} that end from {Figures.Text(_newest.First!.Value)} to "
        + $"{Figures.Text(_newest.Last!.Value)}{(Outcome is null ? "" : $", taken to be {Outcome}")}.";

    /// <summary>As the user says, or else as the heading of the counts or the file's name does.</summary>
    private string? Outcome => _request.Outcome.TextOrNull()
        ?? (_request.Disease.Exists && !_request.Delay.Exists ? OutcomeIn(_survey.Value) ?? OutcomeIn(Description) ?? "cases" : null);

    private string Description =>
        string.Join(' ', [.. _source.Options.Filters.Values, SourceSettings.Word(_source.Kind), Path.GetFileName(_source.File)]);

    private static string? OutcomeIn(string? text) => Labels.Key(text ?? "") switch
    {
        var key when key.Contains("death", StringComparison.Ordinal) => "deaths",
        var key when key.Contains("admis", StringComparison.Ordinal) || key.Contains("hosp", StringComparison.Ordinal) => "admissions",
        var key when key.Contains("case", StringComparison.Ordinal) => "cases",
        _ => null,
    };

    private static Setting Map(params (string Name, Setting Value)[] entries) => new(SettingKind.Map, "", "") { Children = entries };

    private static Setting Value(string? text) => Setting.Of("", text);

    private static string InInputFolder(Setting source) => FlowYaml.Of(source.With("file", Value(Path.GetFileName(source["file"].Text()))));

    /// <summary>The source that gives the populations: the table named, or else the data's own column of them.</summary>
    private Setting? Places()
    {
        var regions = Map(("kind", Value(SourceSettings.Word(SourceKind.Regions))));
        if (_request.Population.Exists)
        {
            return _request.Population.AsNumber() is null ? regions.With("file", _request.Population) : null;
        }

        var columns = Map(("place", Value(_survey.Place ?? _survey.Population)), ("value", Value(_survey.Population)));
        return _survey.Population is null
            ? null
            : regions.With("file", _settings["file"]).With("sheet", _settings["sheet"]).With("columns", columns).With("filters", _settings["filters"]);
    }

    private IReadOnlyList<Place> ReadPlaces()
    {
        var source = SourceSettings.Read("", _places!);
        var table = SourceReader.Read(source.File, source.Kind, source.Options with { Region = _source.Options.Region }, _cancellation);
        Warnings.AddRange(table.Warnings);
        return table.Places();
    }

    private string Write()
    {
        var series = Outcome ?? "counts";
        var byName = !_request.GenerationTime.Exists && !_request.Delay.Exists;
        var disease = byName ? _request.Disease : Map(("name", _request.Disease), ("generation_time", _request.GenerationTime), ("delay", _request.Delay));

        // Daily counts follow the working week, which the model does not describe.
        var period = _newest.Description.PeriodDays == 1 ? Figures.Text(WindowSettings.WeekDays) : null;
        var observation = Map(("source", Value(series)), ("period", Value(period)), ("per", _request.Per));
        string?[] lines =
        [
            "# yaml-language-server: $schema=pipeline.schema.json",
            "format: 1",
            "sources:",
            $"  {FlowYaml.Of(series)}: {InInputFolder(_settings)}",
            _source.IsByRegion && _places is not null ? $"  places: {InInputFolder(_places)}" : null,
            _source.IsByRegion ? $"regions: {Regions()}" : $"population: {Figures.Text(Population())}",
            $"observations: {FlowYaml.Of(Map((series, observation)))}",
            $"disease: {FlowYaml.Of(disease)}",
            Outcome is null ? null : $"outcome: {FlowYaml.Of(Outcome)}",
            "forecast: {periods: 4}",
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + "\n"));
    }

    private double Population()
    {
        if (_places is null)
        {
            return _request.Population.Exists
                ? _request.Population.NumberAbove(0)
                : throw new PipelineException("", "the model needs the number of people that the counts are of. Give it with --population.");
        }

        return ReadPlaces() is [{ Population: { } only }]
            ? only
            : throw new PipelineException(_places["file"].Text(), "this does not give one population for the series. Give it with --population.");
    }

    private string Regions()
    {
        var total = Value(OwnTotal());
        if (_places is null && _request.Population.Exists)
        {
            return _newest.Regions.Count == 1
                ? FlowYaml.Of(Map(("list", Map((_newest.Regions.Keys.First(), _request.Population)))))
                : throw _request.Population.Error("each place needs its own. Give a table of places and populations, or add a column 'population'.");
        }

        var known = _places is null ? [] : ReadPlaces().Where(place => place.Population > 0).Select(place => place.Code);
        if (_newest.Regions.Keys.Except(known).ToList() is [_, ..] unknown)
        {
            Warnings.Add($"No population is known for {Labels.List(unknown)}. Give a table of places and populations with --population.");
        }

        return _places is null && !total.Exists ? "all" : FlowYaml.Of(Map(("source", Value(_places is null ? null : "places")), ("total", total)));
    }

    /// <summary>A nation among its states must be named as their total, or it would be counted twice.</summary>
    private string? OwnTotal()
    {
        var sums = _newest.Regions.ToDictionary(region => region.Key, region => region.Value.Counts?.Values.Where(double.IsFinite).Sum() ?? 0);
        var largest = sums.MaxBy(region => region.Value);
        var others = sums.Values.Sum() - largest.Value;
        var isTotal = sums.Count > 2 && largest.Value > 0 && Math.Abs(largest.Value - others) <= TotalTolerance * largest.Value;
        if (isTotal)
        {
            Warnings.Add($"'{largest.Key}' adds up to the other places, and was taken to be their total. If it is not, remove 'total' from the pipeline.");
        }

        return isTotal ? largest.Key : null;
    }
}
