using System.Globalization;
using System.Text.Json;
using EpiFlow.Pipelines.Storage;
using Microsoft.Extensions.Logging;

namespace EpiFlow.Scheduling.Logging;

internal enum LogFormat
{
    Json,
    Text,
}

internal sealed record LogOptions(TextWriter Writer, LogFormat Format, LogLevel Level);

/// <summary>Writes each event as a line. The host's console logger is not used, since it cannot hide secrets in others' events.</summary>
internal sealed class LineLogger(LogOptions options, SecretMask mask, TimeProvider time) : ILoggerProvider, ILogger
{
    private readonly TextWriter _writer = TextWriter.Synchronized(options.Writer);
    private readonly LoggerExternalScopeProvider _scopes = new();

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable BeginScope<TState>(TState state)
        where TState : notnull => _scopes.Push(state);

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        // A database that is down is no fault of the program, and its stack trace would only bury the cause.
        var traced = eventId.Name == nameof(Logging.Log.Fault) || options.Level < LogLevel.Information;
        var fields = new OrderedDictionary<string, object>
        {
            ["time"] = time.GetUtcNow().UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture),
            ["level"] = StoredJson.Word(logLevel),
            ["event"] = Snake(eventId.Name ?? "other"),
            ["message"] = Clean(formatter(state, exception)),
        };
        _scopes.ForEachScope(Add, fields);
        Add(state, fields);
        if (exception is not null)
        {
            fields["exception"] = mask.Apply(traced ? exception.ToString() : exception.GetBaseException().Message);
        }

        try
        {
            _writer.WriteLine(options.Format == LogFormat.Json ? JsonSerializer.Serialize(fields, StoredJson.Compact) : Text(fields));
        }
        catch (IOException)
        {
            // The log's disk is full. The runs, their history and the webhook must go on without it.
        }
    }

    public void Dispose()
    {
    }

    private static string Snake(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    private static string Text(OrderedDictionary<string, object> fields)
    {
        var about = fields.TryGetValue("pipeline", out var pipeline) ? $" {fields["command"]} {pipeline}:" : "";
        return $"{fields["time"]} {fields["level"]}{about} {fields["message"]} {fields.GetValueOrDefault("exception")}".TrimEnd();
    }

    /// <summary>Quartz puts whole stack traces into some of its messages.</summary>
    private string Clean(string text) => mask.Apply(text.Split(Environment.NewLine + "   at ")[0]).ReplaceLineEndings(" ");

    private void Add(object? state, OrderedDictionary<string, object> fields)
    {
        foreach (var (name, value) in state as IEnumerable<KeyValuePair<string, object?>> ?? [])
        {
            if (value is not null && name != "{OriginalFormat}" && !name.StartsWith("quartz.", StringComparison.Ordinal))
            {
                fields.TryAdd(Snake(name), value is int or double or bool or DateTimeOffset
                    ? value
                    : Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""));
            }
        }
    }
}
