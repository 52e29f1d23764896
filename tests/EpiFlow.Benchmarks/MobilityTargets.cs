namespace EpiFlow.Benchmarks;

/// <summary>Reads the last country of generated mobility reports, the larger as big as Google's global one.</summary>
internal static class MobilityTargets
{
    private const long Gigabyte = 1L << 30;

    public static void Measure()
    {
        var quarter = Read(Gigabyte / 4);
        var whole = Read(Gigabyte);
        Timing.Print("A mobility report of 1 GB", $"{whole.Seconds:F1} s, at most {whole.Megabytes:F0} MB");
        Timing.Print("Against a quarter of the size", $"{whole.Seconds / quarter.Seconds:F1} times as long");
    }

    private static (double Seconds, double Megabytes) Read(long bytes)
    {
        using var folder = new TemporaryFolder();
        var path = Path.Combine(folder.Path, "mobility.csv");
        var days = Enumerable.Range(0, 970)
            .Select(day => $"{new DateOnly(2020, 2, 15).AddDays(day):O},{-day % 90},{day % 7},,-12,{-day % 60},{day % 30}\n").ToList();
        using (var writer = new StreamWriter(path))
        {
            writer.Write("country_region_code,country_region,sub_region_1,sub_region_2,metro_area,iso_3166_2_code,census_fips_code,");
            writer.Write("place_id,date,retail_and_recreation,grocery_and_pharmacy,parks,transit_stations,workplaces,residential\n");
            for (var district = 0; writer.BaseStream.Position < bytes; district++)
            {
                var place = $"YY,Elsewhere,Région {district / 50},District {district},,,,synthetic-place-{district:D11},";
                days.ForEach(day => writer.Write(place + day));
            }

            days.ForEach(day => writer.Write("ZZ,Nowhere,,,,,,," + day));
        }

        return Tool.Run(["read", "mobility", path, "--region", "ZZ"]);
    }
}
