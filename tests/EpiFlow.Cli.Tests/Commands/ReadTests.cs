using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Commands;

public sealed class ReadTests : IDisposable
{
    private const string Table = "Wann;Wer;Art;Zahl\n03/04/2020;0+;a;5\n03/04/2020;0+;b;70\n10/04/2020;0+;a;8\n10/04/2020;0+;b;90\n";
    private const string Columns = "--column date=Wann --column age=Wer --column value=Zahl --date-order day-first";

    private readonly TemporaryFolder _folder = new();

    [Theory]
    [InlineData("--filter Art=a", 5, 8)]
    [InlineData("--sum Art", 75, 98)]
    public void The_options_decide_what_a_file_leaves_open(string options, double first, double second)
    {
        var rows = CsvRows.Parse(Read($"deaths {Columns} {options}").Expect(0).Output);
        Assert.Equal([("2020-04-03", first), ("2020-04-10", second)], rows.Select(row => (row["week_ending"], row.Number("deaths"))));
    }

    [Theory]
    [InlineData("death", 2, "KIND: 'death' is not a choice. Did you mean 'deaths'?")]
    [InlineData("deaths --basis occurences", 2, "--basis: 'occurences' is not a choice")]
    [InlineData("deaths --column Wann", 2, "expected ROLE=HEADING")]
    [InlineData("deaths --column dat=Wann", 2, "Did you mean 'date'?")]
    [InlineData("mobility", 3, "table.csv")]
    public void A_mistake_is_named_and_no_table_is_printed(string arguments, int code, string message)
    {
        var refused = Read(arguments).Expect(code);
        Assert.Contains(message, refused.Errors);
        Assert.Empty(refused.Output);
    }

    public void Dispose() => _folder.Dispose();

    private Invocation Read(string arguments) =>
        Invocation.Of(["read", .. arguments.Split(' '), _folder.Write("table.csv", Table)], session => session);
}
