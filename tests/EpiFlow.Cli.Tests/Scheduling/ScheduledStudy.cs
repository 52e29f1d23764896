using System.Text.Json.Nodes;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Scheduling;

/// <summary>Puts the tiny study on a schedule, and asks after it.</summary>
internal static class ScheduledStudy
{
    public const string Nightly = """{"Pipeline": "tiny", "Cron": "30 2 * * *"}""";

    /// <summary>For a scheduler on the real clock, which must fire only when it is told to.</summary>
    public const string Distant = """{"Pipeline": "tiny", "Cron": "0 0 0 1 1 ? 2099"}""";

    public static void Schedule(this TinyStudy study, string schedules, string others = "") =>
        study.Folder.Write("appsettings.json", $$$"""{"EpiFlow": {"Threads": 1, "Schedules": [{{{schedules}}}], {{{others}}} }}""");

    public static Invocation InvokeAt(this TinyStudy study, string time, params string[] arguments) =>
        Invocation.Of(arguments, session => session with { Home = study.Folder.Path, Time = RunningScheduler.Clock(time) });

    public static JsonNode History(this TinyStudy study, string command = "run") =>
        JsonNode.Parse(study.Invoke(["status", "tiny", "--json"]).Expect(0).Output)!["history"]![command]!;

    /// <summary>The oldest first.</summary>
    public static List<string> Outcomes(this TinyStudy study, string command = "run") =>
        study.History(command)["runs"]!.AsArray().Reverse().Field("outcome");

    public static List<string> Field(this IEnumerable<JsonNode?> events, string name) => [.. events.Select(each => $"{each![name]}")];

    /// <summary>Makes sampling last long enough to be stopped in the middle.</summary>
    public static void SampleAtLength(this TinyStudy study) => study.Edit(TinyStudy.PipelineFile, "min_ess: 100", "min_ess: 1500");

    /// <summary>Whether the step that an event tells of has left a result.</summary>
    public static bool HasFinished(this TinyStudy study, JsonNode step)
    {
        var stageAndVariant = $"{step["step"]}".Replace(' ', '/');
        var folder = study.Output($"checkpoints/{stageAndVariant}");
        return Directory.Exists(folder) && Directory.GetFiles(folder, "*.checkpoint").Length > 0;
    }

    /// <summary>The numbers of an uninterrupted <c>epiflow run</c> of the same files, from no checkpoints.</summary>
    public static Dictionary<string, string> NumbersAfresh(this TinyStudy study)
    {
        Directory.Delete(study.Output(""), recursive: true);
        study.Run().Expect(0);
        return study.Numbers();
    }
}
