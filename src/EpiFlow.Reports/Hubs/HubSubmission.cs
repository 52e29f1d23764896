using System.Globalization;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Files;
using EpiFlow.Reports.Narrative;

namespace EpiFlow.Reports.Hubs;

/// <summary>
/// One round's forecast for a hub, in the hub's own folders. A file that the hub would refuse is not written, and the reason is a
/// warning, so that the rest of the run is published all the same.
/// </summary>
internal sealed class HubSubmission
{
    /// <summary>Says what was written and checked. Its first line is the outcome.</summary>
    public const string RecordName = "hub-check.txt";

    private readonly HubOptions _options;
    private readonly HubMetadata _metadata;
    private readonly DateOnly _round;
    private readonly int _periodDays;
    private readonly List<string> _problems = [];
    private readonly List<string> _notes = [];
    private readonly IReadOnlyList<HubTask> _tasks;
    private readonly string _checked;

    /// <param name="lastDay">The last day of the data.</param>
    public HubSubmission(
        HubOptions options, HubRules rules, HubModel model, DateOnly lastDay, int periodDays, IEnumerable<HubForecast> forecasts)
    {
        _options = options;
        _metadata = new HubMetadata(options, model, rules.ParseMetadataSchema());
        _round = options.Round ?? lastDay.AddDays(options.RoundDays);
        _periodDays = periodDays;

        var config = ReadConfig(rules);
        var listed = config?.Groups.FirstOrDefault(group => group.Rounds.Contains(Round))?.RoundColumn;
        var roundColumn = listed ?? options.RoundColumn ?? (options.Layout == HubLayout.Legacy ? "forecast_date" : "reference_date");
        _tasks = Tasks(forecasts, roundColumn);
        _checked = options.Layout == HubLayout.Legacy ? "It was not checked, as hubs with this layout have no tasks.json."
            : config is null ? "It was not checked: put the hub's tasks.json in the input folder, or name it in 'publish.hub.tasks'."
            : $"It meets {rules.Path}.";
        if (config is not null && _problems.Count == 0)
        {
            var check = new HubCheck(config, Round, _tasks);
            _tasks = check.Accepted;
            _problems.AddRange(check.Problems);
            _notes.AddRange(check.Omissions);
        }
    }

    /// <summary>From the run's folder.</summary>
    public string FilePath => $"model-output/{_options.ModelId}/{Round}-{_options.ModelId}.csv";

    public IReadOnlyList<string> Warnings => _problems.Count > 0 ? [Outcome] : [];

    private string Round => CsvFile.Format(_round);

    private string Outcome => _problems.Count > 0
        ? $"No hub file was written for the round of {Round}. {string.Join(' ', _problems.Distinct())}"
        : $"Hub file: {FilePath}. {_checked}";

    public void Write(string folder)
    {
        string[] record = [Outcome, .. _notes, .. _metadata.Remarks];
        TextFileWriter.Write(Path.Combine(folder, RecordName), string.Join('\n', record) + '\n');
        if (_problems.Count == 0)
        {
            CsvFile.Write(Prepared(FilePath), HubTable.Of(_tasks, _options.Layout, _periodDays));
            TextFileWriter.Write(Prepared($"model-metadata/{_options.ModelId}.yml"), _metadata.Text());
        }

        string Prepared(string relative)
        {
            var path = Path.Combine(folder, relative);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return path;
        }
    }

    private HubConfig? ReadConfig(HubRules rules)
    {
        if (_options.Layout == HubLayout.Legacy)
        {
            return null;
        }

        try
        {
            if (rules.Tasks is null && _options.TasksPath is not null)
            {
                _problems.Add($"{rules.Path}, which 'publish.hub.tasks' names, is not there. Give its path from the input folder.");
            }

            return rules.Tasks is null ? null : HubConfig.Parse(rules.Tasks);
        }
        catch (FormatException error)
        {
            _problems.Add($"{rules.Path} is not a hub's tasks.json ({error.Message}). Copy it again from the hub's hub-config folder.");
            return null;
        }
    }

    private List<HubTask> Tasks(IEnumerable<HubForecast> forecasts, string roundColumn)
    {
        var sent = forecasts.Where(forecast => _options.Targets.ContainsKey(forecast.Series)).ToList();
        if (sent.Exists(forecast => DaysAfterFirst(forecast) % _periodDays != 0))
        {
            _problems.Add("The round's date does not fit the data's periods. Check 'publish.hub.round' and 'publish.hub.round_days'.");
            return [];
        }

        if (sent.RemoveAll(forecast => !Array.TrueForAll(forecast.Value.Quantiles, double.IsFinite)) > 0)
        {
            _notes.Add("Forecasts that are not finite were left out.");
        }

        if (_options.Horizons.Except(sent.Select(HorizonOf)).ToList() is { Count: > 0 } lacking)
        {
            _notes.Add($"The forecast does not cover horizon {Words.List(lacking.Select(Text))}. See 'forecast.periods'.");
        }

        sent.RemoveAll(forecast => _options.Horizons.Count > 0 && !_options.Horizons.Contains(HorizonOf(forecast)));
        var tasks = sent.ConvertAll(forecast => TaskOf(forecast, roundColumn));
        if (tasks.Count == 0)
        {
            _problems.Add("There is no forecast of its targets and horizons.");
        }

        if (tasks.GroupBy(task => string.Join(", ", task.Ids.Values)).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            _problems.Add($"Two forecasts are of the same task ({repeated.Key}). Check 'publish.target' and 'publish.hub.locations'.");
        }

        return tasks;
    }

    private HubTask TaskOf(HubForecast forecast, string roundColumn)
    {
        var ids = new OrderedDictionary<string, string?>
        {
            [roundColumn] = Round,
            [HubTask.Target] = _options.Targets[forecast.Series],
            [HubTask.Horizon] = Text(HorizonOf(forecast)),
            [HubTask.TargetEndDate] = CsvFile.Format(forecast.PeriodEnd),
            [HubTask.Location] = _options.LocationOf(forecast.Region),
        };
        var whole = _options.WholeNumbers ?? !forecast.IsRate;
        var values = forecast.Value.Quantiles
            .Select(value => Math.Max(0, whole ? Math.Round(value, MidpointRounding.AwayFromZero) : value));
        return new(ids, [.. Estimate.Levels.Zip(values.Order(), (level, value) => new HubQuantile(level, value))]);
    }

    /// <summary>Counted from the end of the first period after the data that the round expects.</summary>
    private int DaysAfterFirst(HubForecast forecast) =>
        forecast.PeriodEnd.DayNumber - (_round.DayNumber - _options.RoundDays + _periodDays);

    private int HorizonOf(HubForecast forecast) => _options.FirstHorizonFor(_periodDays) + (DaysAfterFirst(forecast) / _periodDays);

    private static string Text(int horizon) => horizon.ToString(CultureInfo.InvariantCulture);
}
