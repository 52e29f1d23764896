using CsvHelper;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Readers;

namespace EpiFlow.Benchmarks;

/// <summary>Reads a generated table of five million rows: 50 vintages of 500 places over 200 weeks.</summary>
internal static class LongTableTargets
{
    private const int Turns = 3;

    public static void Measure()
    {
        using var folder = new TemporaryFolder();
        var path = folder.File("time-series.csv");
        Generate(path);
        var everything = new ReadOptions { Columns = new ColumnNames { Place = "location", AsOf = "as_of" } };
        var one = new ReadOptions { Region = "P499", Filters = new Dictionary<string, string> { ["as_of"] = "2025-01-01" } };

        Compare("Every vintage of every place", path, () => VintageReader.Read(path, SourceKind.Counts, everything, default));
        Compare("One place in one vintage", path, () => VintageReader.Read(path, SourceKind.Counts, one, default));
        Command("epiflow read, every place", ["read", "counts", path, "--column", "place=location", "--column", "as_of=as_of"]);
        Command("epiflow read, one place", ["read", "counts", path, "--region", "P499", "--filter", "as_of=2025-01-01"]);
    }

    /// <summary>The two are timed in turn and by the processor's clock, so that other work on the machine counts for little.</summary>
    private static void Compare(string measure, string path, Action read)
    {
        var times = Enumerable.Range(0, Turns).Select(_ => (Split: Seconds(() => Split(path)), Read: Seconds(read))).ToList();
        var seconds = times.Min(time => time.Read);
        Timing.Print(measure, $"{seconds:F2} s, {seconds / times.Min(time => time.Split):F1} times CsvHelper's split");
    }

    private static void Command(string measure, string[] arguments)
    {
        var run = Tool.Run(arguments);
        Timing.Print(measure, $"{run.Seconds:F1} s, at most {run.Megabytes:F0} MB");
    }

    private static double Seconds(Action action)
    {
        var before = Environment.CpuUsage.TotalTime;
        action();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>Finds every field, and makes no string or number of any.</summary>
    private static void Split(string path)
    {
        using var reader = CsvReader.FromFile(path, new CsvReaderOptions { HasHeader = false });
        var bytes = 0L;
        while (reader.Read())
        {
            for (var field = 0; field < reader.FieldCount; field++)
            {
                bytes += reader.GetSpan(field).Length;
            }
        }

        ArgumentOutOfRangeException.ThrowIfZero(bytes);
    }

    private static void Generate(string path)
    {
        var random = new Random(1);
        using var writer = new StreamWriter(path);
        writer.Write("as_of,target,target_end_date,location,observation\n");
        for (var vintage = 49; vintage >= 0; vintage--)
        {
            var issued = new DateOnly(2025, 1, 1).AddDays(-7 * vintage);
            var weeks = Enumerable.Range(0, 200).Select(week => $"{issued:O},admissions,{issued.AddDays(-4 - (7 * (199 - week))):O},")
                .ToList();
            for (var place = 0; place < 500; place++)
            {
                weeks.ForEach(week => writer.Write($"{week}P{place:D3},{random.Next(2000)}\n"));
            }
        }
    }
}
