using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Commands;

/// <summary>Follows what the errors and warnings of <c>epiflow read</c> suggest. In the tables, a bar stands for a line end.</summary>
public sealed class RemedyTests : IDisposable
{
    private const string Gap = "date,value|2022-03-01,4|2022-03-02,5|2022-03-04,6";
    private const string Places = "day,code,region,value|0,X1,North,40|0,X2,South,5|0,X9,Land,45|1,X1,North,6|1,X2,South,10|1,X9,Land,16";
    private const string Nearly = "day,place,value|0,a,400|0,b,300|0,Land,705|1,a,200|1,b,350|1,Land,552";
    private const string Types = "day,type,value|0,a,1|0,b,2|1,a,3|1,b,4";
    private const string Causes = "week ending,cause,deaths|2022-03-04,Influenza,4|2022-03-04,Measles,1";
    private const string Rising = "day,value|0,0|1,1|2,2|3,3|4,4|5,5|6,6|7,7|8,9";
    private const string Falling = "day,cumulative|0,9|1,5|2,2";
    private const string Pairs =
        "land,from,to,value|A,0-19,0-19,1|A,0-19,20+,2|A,20+,0-19,3|B,0-19,0-19,5|B,0-19,20+,6|B,20+,0-19,7|B,20+,20+,8";

    private readonly TemporaryFolder _folder = new();

    [Theory]
    [InlineData("counts", Gap, "--allow-gaps", "2022-03-03, 2022-03-04,6")]
    [InlineData("counts", Gap, "--absent-is-zero", "2022-03-03,0 2022-03-04,6")]
    [InlineData("counts", Places, "--region South", "0,5 1,10")]
    [InlineData("counts", Places, "--sum code", "0,45 1,16")]
    [InlineData("counts", Places, "--sum region", "0,45 1,16")]
    [InlineData("counts --sum place", Nearly, "--filter place=Land", "0,705 1,552")]
    [InlineData("counts --sum place", Nearly, "--ignore-totals", "0,1405 1,1102")]
    [InlineData("counts", Types, "--filter type=b", "0,2 1,4")]
    [InlineData("counts", Types, "--sum type", "0,3 1,7")]
    [InlineData("counts", "date,as_of,value|2022-03-01,2022-03-02,1|2022-03-01,2022-03-09,2", "--column as_of=as_of", "2022-03-01,2")]
    [InlineData("counts", "day,a,b|0,1,2", "--column value=b", "0,2")]
    [InlineData("counts", "day,a,a|0,1,2", "--table 2", "0,2")]
    [InlineData("counts", "seen,died,value|2022-03-09,2022-03-01,1|2022-03-11,2022-03-02,2", "--column date=died", "2022-03-02,2")]
    [InlineData("counts", "date,value|03/04/2022,1", "--date-order month-first", "2022-03-04,1")]
    [InlineData("counts", "day;value|0;1,250", "--decimal-mark comma", "0,1.25")]
    [InlineData("counts", "day,value|0,870|1,955|2,1.012", "--decimal-mark point", "2,1.012")]
    [InlineData("counts", "day,value|0,-1|1,3", "--missing=-1", "0, 1,3")]
    [InlineData("counts", "day,value|0,1|1,held|2,3", "--missing=held", "0,1 1, 2,3")]
    [InlineData("counts", "date,value|2025-11-16,1|2025-11-23,2", "--dates-mark start", "2025-11-22,1 2025-11-29,2")]
    [InlineData("counts", "year,week,value|2014,53,1", "--week-system mmwr", "2015-01-03,1")]
    [InlineData("counts", "year,week,value|2021,1,1", "--week-system ons", "2021-01-08,1")]
    [InlineData("counts", "day,value|0,1|2,1|4,1|5,2", "--period 1 --allow-gaps", "3, 4,1 5,2")]
    [InlineData("counts", Rising, "--cumulative", "7,1 8,2")]
    [InlineData("counts", Falling, "--cumulative false", "0,9 1,5 2,2")]
    [InlineData("counts", "day,age,value|0,young,1|0,old,2", "--column cohort=age", "0,young,1 0,old,2")]
    [InlineData("counts", "day,age,value|0,0-2 months,1|0,3-5 months,2", "--column cohort=age", "0,0-2 months,1 0,3-5 months,2")]
    [InlineData("counts", "day,0-64,65+,Total|0,1,2,9", "--ignore-totals", "0,0,64,1 0,65,,2")]
    [InlineData("deaths", "week,deaths|1,4", "--year 2021", "2021-01-10,0,,4")]
    [InlineData("deaths", "week ending,all causes|2022-03-04,4", "--all-causes", "2022-03-04,0,,4")]
    [InlineData("deaths", Causes, "--cause measles", "2022-03-04,0,,1")]
    [InlineData("deaths", "wann,zahl,x|2022-03-04,4,1|2022-03-11,5,1", "--column value=zahl", "2022-03-11,0,,5")]
    [InlineData("cases", "date,cases|2022-03-01,4|2022-03-02,5", "--period 1", "2022-03-02,0,,5")]
    [InlineData("mobility", "country_region,date,parks|A,2022-03-01,4|B,2022-03-01,5", "--region B", "2022-03-01,5")]
    [InlineData("contacts", Pairs, "--filter land=B", "5,6 7,8")]
    [InlineData("contacts --filter land=A", Pairs, "--absent-is-zero", "1,2 3,0")]
    public void The_option_that_a_message_suggests_gives_the_right_table(string command, string table, string remedy, string lastRows)
    {
        Assert.Contains(Regex.Match(remedy, "^--[a-z-]+").Value, Read(command, table).Errors);
        Assert.EndsWith($" {lastRows} ", Read($"{command} {remedy}", table).Expect(0).Output.Replace('\n', ' '));
    }

    [Fact]
    public void A_remedy_that_does_not_suit_the_counts_gives_another_clear_error() =>
        Assert.Contains("Use 'allow_gaps'", Read("counts --cumulative --absent-is-zero", Gap).Expect(3).Errors);

    [Fact]
    public void Explain_says_what_was_found_and_assumed_and_leaves_the_table_alone()
    {
        const string Table = "year,week,0-64,65+,Total|2021,1,1,2,3|2021,2,4,5,9|2021,99,0,7,7";
        var explained = Read("deaths --explain", Table).Expect(0);

        Assert.Equal(Read("deaths", Table).Output, explained.Output);
        Assert.All(
            [
                "Cells: from line 2, column 3 to line 3, column 4.", "Units: counts", "Weeks: ISO 8601 weeks, ending on Sunday (assumed).",
                "Totals: 2 checked against the counts, and all agree.", "Left out: 1 entry with no date", "Cause: not stated",
            ],
            fact => Assert.Contains(fact, explained.Errors));
    }

    public void Dispose() => _folder.Dispose();

    private Invocation Read(string command, string table)
    {
        var words = CommandLineParser.SplitCommandLine(command).ToList();
        var file = _folder.Write("table.csv", table.Replace('|', '\n') + "\n");
        return Invocation.Of(["read", words[0], file, .. words.Skip(1)], session => session);
    }
}
