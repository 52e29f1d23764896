using System.Globalization;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Studies.Backtests;

namespace EpiFlow.Cli.Tests.Backtesting;

/// <summary>The tiny study with mobility, and releases to 10 and 17 April, each with a short last week, and to 1 May.</summary>
internal static class TinyReleases
{
    public const string Newest = "input/tiny/releases/newest.csv";
    public const string Second = "input/tiny/releases/second.csv";

    public static TinyStudy Study()
    {
        var study = new TinyStudy();
        var lines = File.ReadAllLines(study.Folder.File(TinyStudy.DeathsFile));
        study.Folder.Write("input/tiny/releases/first.csv", string.Join('\n', lines[..7]).Replace(",1049", ",1000"));
        study.Folder.Write(Second, string.Join('\n', lines[..8]).Replace(",1464", ",1400"));
        study.Folder.Write(Newest, string.Join('\n', lines[..10]));
        study.Edit(TinyStudy.PipelineFile, "file: deaths.csv}", "file: releases}\n  mobility: {kind: mobility, file: mobility.csv}");
        study.Edit(TinyStudy.PipelineFile, "susceptibility: beta", "susceptibility: beta * (1 + mobility_workplaces)");
        study.WriteMobility(fallsAfter: DateOnly.MaxValue);
        return study;
    }

    public static void WriteMobility(this TinyStudy study, DateOnly fallsAfter)
    {
        var dates = Enumerable.Range(0, 90).Select(new DateOnly(2020, 3, 1).AddDays);
        var rows = dates.Select(date => $"{date.ToString("O", CultureInfo.InvariantCulture)},{(date > fallsAfter ? "-60" : "-2")}\n");
        study.Folder.Write("input/tiny/mobility.csv", "date,workplaces\n" + string.Concat(rows));
    }

    public static Invocation Backtest(this TinyStudy study, params string[] options) => study.Invoke(["backtest", "tiny", .. options]);

    public static List<Dictionary<string, string>> Rows(this TinyStudy study, string file) =>
        CsvRows.Read(study.Output($"backtest/{file}"));

    /// <summary>A backtest as a job on another machine would open it.</summary>
    public static Backtest Open(string pipeline, string input, string output, params string[] assignments) => new(
        new(Pipeline.Load(new(pipeline, IsShipped: false), new() { Assignments = assignments }), input, output)
        {
            Cancellation = TestContext.Current.CancellationToken,
        },
        new ConsoleListener(new(TextWriter.Null, TextWriter.Null)));
}
