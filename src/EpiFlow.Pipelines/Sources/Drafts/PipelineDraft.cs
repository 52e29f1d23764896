using EpiFlow.Ingest;
using EpiFlow.Ingest.LongTables;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using static EpiFlow.Pipelines.Sources.Drafts.FlowYaml;

namespace EpiFlow.Pipelines.Sources.Drafts;

/// <summary>A pipeline for the ready-made model, written for a data file that has been read as the pipeline will read it.</summary>
internal sealed class PipelineDraft
{
    private const string PlacesName = "places";

    private readonly DraftRequest _request;
    private readonly TableSurvey _survey;
    private readonly Setting _settings;
    private readonly SourceSettings _source;
    private readonly SourceVintage _newest;
    private readonly DraftPlaces _places;

    /// <exception cref="InputException">A file cannot be read.</exception>
    /// <exception cref="PipelineException">The request lacks something that the model needs.</exception>
    public PipelineDraft(DraftRequest request, CancellationToken cancellation)
    {
        _request = request;
        if (!request.Disease.Exists && !(request.GenerationTime.Exists && request.Delay.Exists))
        {
            throw new PipelineException("", "name the disease with --disease, or give its --generation-time and --delay in days.");
        }

        var given = SourceSettings.Read("", request.Source);
        _survey = TableSurvey.Of(given.File, given.Kind, given.Options, cancellation);
        _settings = request.Source.With("columns", Columns(request.Source["columns"]));
        _source = SourceSettings.Read("", _settings);
        _newest = VintageReader.Read(_source.File, _source.Kind, _source.Options, cancellation)[^1];
        var table = _newest.Table(_source.Kind);

        // A table of one place gets the full report of one place.
        if (_source.IsByRegion && _newest.Regions.Count == 1)
        {
            _settings = _settings.With("region", Value(_newest.Regions.Keys.Single()));
            _source = SourceSettings.Read("", _settings);
        }

        _places = new DraftPlaces(request.Population, _settings, _survey, cancellation);
        Text = Write();
        Warnings = [.. table.Warnings, .. _places.Warnings];
    }

    public string Text { get; }

    public List<string> Warnings { get; }

    /// <summary>The files that belong in the pipeline's input folder.</summary>
    public IEnumerable<string> Files => new[] { _source.File, PlacesSource?["file"].Text() }.OfType<string>().Distinct();

    /// <summary>What was found, for the user to check.</summary>
    public string Summary => $"{Figures.Count(_newest.Regions.Count, "place")}, in periods of "
        + $"{Figures.Count(_newest.Description.PeriodDays, "day")} that end from {Figures.Text(_newest.First!.Value)} to "
        + $"{Figures.Text(_newest.Last!.Value)}{(Outcome is null ? "" : $", taken to be {Outcome}")}.";

    private Setting? PlacesSource => _source.IsByRegion ? _places.Source : null;

    /// <summary>As the user says, or else as the first of the table's labels and the file's name to say anything does.</summary>
    private string? Outcome
    {
        get
        {
            string?[] labels =
                [_survey.Value, .. _source.Options.Filters.Values, _survey.Series, $"{_source.Kind}", Path.GetFileName(_source.File)];
            var isNeeded = _request.Disease.Exists && !_request.Delay.Exists;
            return _request.Outcome.TextOrNull() ?? (isNeeded ? labels.Select(OutcomeIn).OfType<string>().FirstOrDefault("cases") : null);
        }
    }

    private static string? OutcomeIn(string? text) => Labels.Key(text ?? "") switch
    {
        var key when key.Contains("death", StringComparison.Ordinal) => "deaths",
        var key when key.Contains("admis", StringComparison.Ordinal) || key.Contains("hosp", StringComparison.Ordinal) => "admissions",
        var key when key.Contains("case", StringComparison.Ordinal) => "cases",
        _ => null,
    };

    private static string InInputFolder(Setting source) => Of(source.With("file", Value(Path.GetFileName(source["file"].Text()))));

    private Setting Columns(Setting given)
    {
        var columns = given.With("place", Value(_survey.Place)).With("as_of", Value(_survey.AsOf));

        // Only the reader of long tables knows that a column of populations is not the counts.
        return _survey is { Place: null, Population: not null } && !given["value"].Exists
            ? columns.With("value", Value(_survey.Value))
            : columns;
    }

    private string Write()
    {
        var series = Outcome ?? "counts";
        var disease = _request.GenerationTime.Exists || _request.Delay.Exists
            ? Map(("name", _request.Disease), ("generation_time", _request.GenerationTime), ("delay", _request.Delay))
            : _request.Disease;

        // Daily counts follow the working week, which the model does not describe.
        var period = _newest.Description.PeriodDays == 1 ? Figures.Text(WindowSettings.WeekDays) : null;
        var observation = Map(("source", Value(series)), ("period", Value(period)), ("per", _request.Per));
        string?[] lines =
        [
            "# yaml-language-server: $schema=pipeline.schema.json",
            "format: 1",
            "sources:",
            $"  {Of(series)}: {InInputFolder(_settings)}",
            PlacesSource is { } places ? $"  {PlacesName}: {InInputFolder(places)}" : null,
            _source.IsByRegion
                ? $"regions: {_places.Regions(_newest, PlacesName)}"
                : $"population: {Figures.Text(_places.Population(_source.Options.Region))}",
            $"observations: {Of(Map((series, observation)))}",
            $"disease: {Of(disease)}",
            Outcome is null ? null : $"outcome: {Of(Outcome)}",
            "forecast: {periods: 4}",
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + "\n"));
    }
}
