using System.Text;

namespace EpiFlow.Benchmarks;

/// <summary>How a run grows with the number of regions, on made-up weekly counts of two and a half years.</summary>
internal static class RegionTargets
{
    private const int Weeks = 130;

    private const string Pipeline = """
        sources:
          counts: {kind: counts, file: counts.csv, columns: {place: place}}
          places: {kind: regions, file: places.csv}
        regions: {source: places}
        observations: {admissions: {source: counts}}
        disease: influenza
        outcome: admissions
        forecast: {periods: 4}
        """;

    public static void Measure()
    {
        var few = Run(50);
        var many = Run(500);
        Timing.Print("50 regions", $"{few.Seconds:F1} s, at most {few.Megabytes:F0} MB");
        Timing.Print("500 regions", $"{many.Seconds / few.Seconds:F1} times as long, at most {many.Megabytes:F0} MB");
    }

    private static (double Seconds, double Megabytes) Run(int regions)
    {
        using var folder = new TemporaryFolder();
        var random = new Random(regions);
        var places = new StringBuilder("code,name,population\n");
        var counts = new StringBuilder("date,place,admissions\n");
        for (var region = 0; region < regions; region++)
        {
            var population = random.Next(100_000, 10_000_000);
            var peakWeek = 20 + (6 * random.NextDouble());
            places.AppendLine(provider: null, $"R{region},Region {region},{population}");
            for (var week = 0; week < Weeks; week++)
            {
                var season = 2 * Math.Cos((week - peakWeek) * Math.Tau / 52);
                var expected = population * 2e-5 * Math.Exp(season + (0.2 * random.NextDouble()));
                var count = MathNet.Numerics.Distributions.Poisson.Sample(random, expected);
                counts.AppendLine(provider: null, $"{new DateOnly(2023, 8, 5).AddDays(7 * week):O},R{region},{count}");
            }
        }

        folder.Write("input/places.csv", places.ToString());
        folder.Write("input/counts.csv", counts.ToString());
        var pipeline = folder.Write("regions.yaml", Pipeline);
        return Tool.Run(["run", pipeline, "--input", folder.File("input"), "--output", folder.File("output"), "--threads", "2"]);
    }
}
