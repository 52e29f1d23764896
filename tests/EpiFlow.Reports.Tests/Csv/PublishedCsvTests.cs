using System.Globalization;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Tests.Csv;

public sealed class PublishedCsvTests
{
    [Theory]
    [InlineData("observations.csv", "series,period_end,cohort,value,fitted,completeness")]
    [InlineData("fit.csv", "variant,log_likelihood,log_prior,log_posterior")]
    [InlineData("parameters.csv", "variant,parameter,prior_mean,map,mean,sd,q05,q50,q95,rhat,ess_bulk,ess_tail,sensitivity")]
    [InlineData("evidence.csv", "variant,method,log_evidence,std_error,mean_log_likelihood,kl_divergence,weight")]
    [InlineData("forecast.csv", "variant,kind,series,cohort,period_end,observed,mean,q05,q25,q50,q75,q95")]
    [InlineData("nowcast.csv", "variant,kind,class,cohort,date,mean,q05,q25,q50,q75,q95")]
    [InlineData("draws-step.csv", ".chain,.iteration,.draw,beta[0-39],beta[40-74],beta[75+],gamma")]
    [InlineData("2031-04-11-team-model.csv", "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value")]
    public void A_file_has_its_promised_columns(string file, string header) => Assert.Equal(header, Lines(new MadeUp().Report())[file][0]);

    [Fact]
    public void The_manual_describes_every_file_and_column()
    {
        var manual = File.ReadAllText(Repository.File("docs/outputs.md"));
        var files = Lines(new MadeUp().Report());
        var names = files.Keys.Where(file => !file.StartsWith("draws-", StringComparison.Ordinal) && !char.IsDigit(file[0]))
            .Concat(
                files.Values.SelectMany(lines => lines[0].Split(',')).Except(new MadeUp().Report().Best.Parameters.Select(p => p.Name)));

        Assert.All(names, name => Assert.Contains($"`{name}`", manual));
    }

    [Fact]
    public void The_forecast_holds_only_periods_after_the_window_with_any_data_for_them()
    {
        var rows = Lines(new MadeUp { Later = 1, LaterFactor = 2 }.Report())["forecast.csv"].Skip(1).Select(line => line.Split(','))
            .ToList();

        var totals = rows.Where(row => row is ["average", "stochastic", _, "all", ..]).Select(row => (row[4], row[5]));
        Assert.Equal([("2031-04-18", "156"), ("2031-04-25", ""), ("2031-05-02", "")], totals);
        Assert.Equal(["average", "step", "easing"], rows.Select(row => row[0]).Distinct());
        Assert.Equal(["deterministic", "stochastic"], rows.Select(row => row[1]).Distinct());
    }

    [Fact]
    public void A_total_is_missing_when_one_of_its_parts_is()
    {
        var series = new SeriesReport("deaths", "Deaths", 7, [new(MadeUp.Start, "young", null, true), new(MadeUp.Start, "old", 4, true)]);

        Assert.Null(series.Observed(RunReport.All, MadeUp.Start));
        Assert.Equal(4, series.Observed("old", MadeUp.Start));
    }

    [Fact]
    public void Numbers_keep_every_digit_and_their_sign_in_any_culture()
    {
        CultureInfo.CurrentCulture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture.NumberFormat.NegativeSign = "−";

        var files = Lines(new MadeUp().Report());

        Assert.Equal("step,-50.5,3.25,-47.25", files["fit.csv"][1]);
        Assert.Contains(",0.3333333333333333,", files["parameters.csv"][1]);
        Assert.Equal(
            ["deaths,2031-03-07,0-39,100,false,1", "deaths,2031-03-14,0-39,80,true,1"],
            [files["observations.csv"][1], files["observations.csv"][4]]);
    }

    [Fact]
    public void Draws_are_numbered_from_one_within_and_across_chains() =>
        Assert.StartsWith("2,1,31,", Lines(new MadeUp().Report())["draws-step.csv"][31]);

    [Fact]
    public void The_hub_file_has_23_quantiles_for_each_horizon()
    {
        var rows = Lines(new MadeUp().Report())["2031-04-11-team-model.csv"][1..];

        Assert.Equal(3 * 23, rows.Length);
        Assert.StartsWith("2031-04-11,wk inc deaths,1,2031-04-18,XX,quantile,0.01,", rows[0]);
        Assert.StartsWith("2031-04-11,wk inc deaths,3,2031-05-02,XX,quantile,0.5,50.3316", rows[(2 * 23) + 11]);
    }

    [Fact]
    public void Names_can_neither_leave_the_folder_nor_overwrite_each_other()
    {
        var report = new MadeUp { Variants = ["../../up", @"..\up", "Same", "same", new string('x', 300), "a:b", "a*b"] }.Report();
        using var published = new Published(report with { Hub = report.Hub with { Team = "../my-team", Model = "/m" } });

        Assert.All(published.Files, file => Assert.Matches(@"^(charts[/\\])?[\w.+-]{1,100}$", file));
        var draws = published.Files.Where(file => file.StartsWith("draws-", StringComparison.Ordinal));
        Assert.Equal(7, draws.Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.Contains("2031-04-11-___my_team-_m.csv", published.Files);
    }

    [Fact]
    public void Text_that_a_spreadsheet_would_run_is_escaped_and_reads_back_whole()
    {
        using var published = new Published(new MadeUp { Variants = ["=1+1", "a,\"b\""] }.Report());

        Assert.StartsWith("\"'=1+1\",bridge,-60.125,", published.Lines("evidence.csv")[1]);
        Assert.Equal(["=1+1", "a,\"b\""], PreviousRunReader.Read(published.Folder).Weights.Keys);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("other,columns\n1,2\n")]
    [InlineData("series,period_end,cohort,value,fitted\ndeaths,2031-0")]
    [InlineData("series,period_end,cohort,value,fitted\ndeaths,2031-03-07")]
    [InlineData("series,period_end,cohort,value,fitted\ndeaths,2031-03-07,\"0-39,many,true")]
    public void A_damaged_previous_run_is_unreadable_and_stops_nothing(string? observations)
    {
        using var folder = WriteCsv(new MadeUp().Report());
        File.Delete(folder.File("observations.csv"));
        if (observations is not null)
        {
            folder.Write("observations.csv", observations);
        }

        Assert.False(PreviousRunReader.Read(folder.Path).Readable);
    }

    internal static TemporaryFolder WriteCsv(RunReport report)
    {
        var folder = new TemporaryFolder();
        PublishedFiles.WriteCsv(report, folder.Path);
        return folder;
    }

    private static Dictionary<string, string[]> Lines(RunReport report)
    {
        using var folder = WriteCsv(report);
        return Directory.GetFiles(folder.Path).ToDictionary(path => Path.GetFileName(path), File.ReadAllLines);
    }
}
