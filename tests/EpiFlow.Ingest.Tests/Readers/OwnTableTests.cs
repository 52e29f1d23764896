namespace EpiFlow.Ingest.Tests.Readers;

/// <summary>Tables as analysts type, export and edit them.</summary>
public sealed class OwnTableTests
{
    private const string Expected = "2020-04-03,0,64,1 2020-04-03,65,,10 2020-04-10,0,64,2 2020-04-10,65,,10";
    private const string Weeks = "\n2020-04-03,1,10\n2020-04-10,2,10\n";
    private const string Starts = "\n2020-03-28,1,10\n2020-04-04,2,10\n";

    [Theory]
    [InlineData("date,deaths_0_64,deaths_65_plus" + Weeks)]
    [InlineData("date,X0.64,X65." + Weeks)]
    [InlineData("date,Under 65s,Over 65s" + Weeks)]
    [InlineData("date,<65 6,65+" + Weeks)]
    [InlineData("date,A00-A64,A65+" + Weeks + "Summe,3,20")]
    [InlineData("date,0-64,65+\n,count,count" + Weeks)]
    [InlineData("date,0-64,65+\nyyyy-mm-dd,count,count" + Weeks)]
    [InlineData("date,0-64,65 und a\u0308lter" + Weeks)]
    [InlineData("For cumulative figures see table 2\ndate,0-64,65+" + Weeks)]
    [InlineData("Rates per 100000\ndate,0-64,65+\n2020-04-03,0.5,7\n2020-04-10,1,7\nDeaths\ndate,0-64,65+" + Weeks)]
    [InlineData("Datum;bis 64;ab 65\nFreitag, 3. April 2020;1;10\nFr 10.04.2020;2;10")]
    [InlineData("Jour;moins de 65 ans;65 ans ou plus\nvendredi 3 avril 2020;1;10\n10-avr.-20;2;10")]
    [InlineData("Date (week beginning),0-64,65+" + Starts)]
    [InlineData("Wochenbeginn,0-64,65+" + Starts)]
    [InlineData("Deaths by week commencing\nWeek,0-64,65+" + Starts)]
    [InlineData("Week,0-64,65+\nw/c 28 March 2020,1,10\nw/c 4 April 2020,2,10")]
    [InlineData("von,bis,0-64,65+\n2020-03-28,2020-04-03,1,10\n2020-04-04,2020-04-10,2,10")]
    [InlineData("age,Week 14 2020,2020-W15\n0-64,1,2\n65+,10,10")]
    [InlineData("KW,0-64,65+\n14/2020,1,10\n2020-S15,2,10")]
    [InlineData("year,month,day,0-64,65+\n2020,4,3,1,10\n2020,4,10,2,10")]
    [InlineData("date,cases 0-64,cases 65+,deaths 0-64,deaths 65+\n2020-04-03,50,60,1,10\n2020-04-10,70,80,2,10")]
    [InlineData("age,2020-04-03,2020-04-10\nPersons\n0-64,1,2\nRevised in May\n65+,10,10\nMales\n0-64,0,1\n65+,3,3")]
    public void The_same_deaths_in_other_words_give_the_same_table(string text) =>
        Assert.Equal(Expected, Reading.Text(text, options: new() { WeekEnds = DayOfWeek.Friday }).Rows());

    [Theory]
    [InlineData("day,cohort,value\n-,,-\n0,all,5\n1,all,7")]
    [InlineData("day,rate,value\ndays,number,count\n0,1,5\n1,1,7")]
    [InlineData("day,cohort,value\n0,,5\n1,,7")]
    [InlineData("ｄａｙ,cohort,value\n0,ＡＬＬ,5\n1,all,7")]
    public void Units_an_empty_column_and_wide_letters_leave_numbered_days_alone(string text) =>
        Assert.Equal("0,5 1,7", Reading.Text(text, SourceKind.Counts).Rows());

    [Fact]
    public void A_total_under_a_mobility_report_is_no_place() => Assert.Equal(
        "2020-02-15,-1", Reading.Text("country_region,date,parks\nZZ,2020-02-15,-1\nTotal,,-1", SourceKind.Mobility).Rows());

    [Fact]
    public void An_Excel_97_workbook_is_read() => Assert.Equal(Expected, Reading.Bytes(Workbooks.Excel97).Rows());

    [Fact]
    public void A_sheet_that_names_no_place_is_not_passed_over_for_one_that_does() => Assert.Equal(Expected, Reading.Bytes(Workbooks.Of(
        ("Occurrences", "date|0-64|65+" + Weeks.Replace(',', '|')),
        ("Registrations", "Deaths in England and Wales\ndate|0-64|65+\n2020-04-03|7|7"))).Rows());

    [Theory]
    [InlineData("Both sexes combined")]
    [InlineData("Male and female")]
    [InlineData("zusammen")]
    public void A_total_of_the_sexes_is_not_added_to_them(string total) => Assert.Equal(
        "2020-04-03,0,,3", Reading.Text($"date,sex,deaths\n2020-04-03,M,1\n2020-04-03,F,2\n2020-04-03,{total},3").Rows());

    [Theory]
    [InlineData("deaths_cum")]
    [InlineData("Todesfälle kumuliert")]
    [InlineData("deaths to date")]
    public void Running_totals_are_known_by_their_heading(string heading) => Assert.EndsWith(
        "2020-04-17,0,,2", Reading.Text($"date,{heading}\n2020-04-10,8\n2020-04-17,10").Rows(), StringComparison.Ordinal);

    [Theory]
    [InlineData("Deaths", "date,sex,deaths\n2020-04-03,1,1\n2020-04-03,2,2\n2020-04-03,0,3", "differ in 'sex'")]
    [InlineData("Deaths", "report_date,death_date,deaths\n2020-04-14,2020-04-03,1\n2020-04-21,2020-04-10,2", "columns.date")]
    [InlineData("Deaths", "date,deaths\n01/01/2020,1\n01/02/2020,2\n01/03/2020,3", "date_order")]
    [InlineData("Deaths", "date,cases 0-64,cases 65+" + Weeks, "no table of deaths")]
    [InlineData("Deaths", "date,0-64,65+,Total\n2020-04-03,10,8000,8000", "total is 8000")]
    [InlineData("Deaths", "Cumulative\ndate,deaths\n2020-04-03,9\n2020-04-10,5\n2020-04-17,2", "fall 2 times")]
    [InlineData("Deaths", "date,0-64,65+\n2020-04-03,15,10\n2020-04-10,2", "cut short")]
    [InlineData("Deaths", "age,2020-04-03,2020-04-10\n0-64,1,2\n65+,1", "cut short")]
    [InlineData("Mobility", "date,parks,workplaces\n2020-02-15,-15,3\n2020-02-16,-2", "cut short")]
    [InlineData("Mobility", "country_region,date,parks\nA/B,2020-02-15,1\nC,2020-02-16,2", "several places")]
    [InlineData("Counts", "day,value\n0,1\nsoon,2\n2,3", "line 3, column 1: expected the number of a day")]
    [InlineData("Mobility", "date,parks\n2020-02-15,-150", "over 100%")]
    [InlineData("CareHomes", "date,deaths outside care homes\n2020-04-03,4", "no table of deaths in care homes")]
    [InlineData("Contacts", "20+,3,4\n0-19,1.5,2", "youngest first")]
    public void What_could_be_misread_is_refused(string kind, string text, string cause) =>
        Assert.Contains(cause, Reading.Refusal(text, Enum.Parse<SourceKind>(kind)), StringComparison.Ordinal);

    [Theory]
    [InlineData("date,0-64,Elderly" + Weeks, "cover only 0-64")]
    [InlineData("date,deaths\n2020-04-06,1\n2020-04-13,2", "Mondays")]
    [InlineData("date,deaths\n2020-04-03,1\n2020-04-17,2", "14 days apart")]
    [InlineData("date,age,deaths\n2020-04-03,all,1\n2020-04-10,all,2\n,all,4", "1 entry with no date")]
    [InlineData("date,deaths\n2020-04-03,3.5", "not a whole number")]
    [InlineData("date,age,admissions\n2020-04-03,0+,5", "'admissions'")]
    public void A_doubtful_reading_comes_with_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Reading.Text(text).Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("Num,Ages,\n7000,0-64,0\n1500,65+,1")]
    [InlineData("age,M,F\n0-64,3000,4000\n65+,500,1000")]
    [InlineData("age,population (thousands)\n0-64,7\n65+,1.5")]
    [InlineData("Alter;Bevölkerung;Anteil\n0-64;7.000;82,4\n65+;1.500;17,6\nZusammen;8.500;100")]
    [InlineData("region,0-64,65+\nNorth,7000,1500")]
    public void A_population_is_read_however_it_is_laid_out(string text) =>
        Assert.Equal("0,64,7000 65,,1500", Reading.Text(text, SourceKind.Population).Rows());

    [Theory]
    [InlineData("age,0-19,20+\n,per day,per day\n0-19,1.5,2\n20+,3,4")]
    [InlineData("age,0-19,20+\n20+,3,4\n0-19,1.5,2")]
    [InlineData("age,20+,0-19\n20+,4,3\n0-19,2,1.5")]
    [InlineData(",north,south\nsouth,3,4\nnorth,1.5,2")]
    [InlineData("age,0-19,20+,Total\n0-19,1.5,2,3.5\n20+,3,4,7\nTotal,4.5,6,10.5")]
    [InlineData("20+,0-19,age\n2,1.5,0-19\n4,3,20+")]
    [InlineData("age,0-19,20+,note\n0-19,1.5,2,new\n20+,3,4,old")]
    [InlineData("1.5,,2\n3,,4")]
    public void A_matrix_follows_its_labels_and_leaves_out_units_and_totals(string text) =>
        Assert.Equal("1.5,2 3,4", Reading.Text(text, SourceKind.Contacts).Rows());
}
