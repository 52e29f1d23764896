using System.Globalization;
using System.Text;

namespace EpiFlow.Ingest.Tests.Readers;

public sealed class ResavedFileTests
{
    private const string Clean =
        "week_ending,age,deaths\n2020-04-10,0-4,1\n2020-04-10,5-9,2\n2020-04-10,10+,1234\n"
        + "2020-04-17,0-4,3\n2020-04-17,5-9,\n2020-04-17,10+,5\n";

    private const string Expected =
        "2020-04-10,0,4,1 2020-04-10,5,9,2 2020-04-10,10,,1234 2020-04-17,0,4,3 2020-04-17,5,9, 2020-04-17,10,,5";

    [Theory]
    [InlineData(",", ";", "1234", "1.234")]
    [InlineData(",", ";", "1234", "1234,0")]
    [InlineData(",", "\t", "1234", "1 234")]
    [InlineData(",", " , ", "\n", "\r\n")]
    [InlineData("\n", "\r", "1234", "\"1,234\"")]
    [InlineData("\n", "\n\n,,\n", "deaths", "DEATHS [note 1]")]
    [InlineData("week_ending", "Deaths; by age\nDate:,2020-05-01\n\nWeek Ending", "10+,5\n", "10+,5*\n\nSource: synthetic, 2020\n")]
    [InlineData("2020-04-10", "10/04/2020", "2020-04-17", "17/04/2020")]
    [InlineData("2020-04-10", "4/10/20", "2020-04-17", "4/17/20")]
    [InlineData("2020-04-10", "43931", "2020-04-17", "17 April 2020")]
    [InlineData("2020-04-10", "2020-04-10T23:30:00-05:00", "2020-04-17", "\"Apr 17, 2020\"")]
    [InlineData("1234", "1.234E+03", "5-9,\n", "5-9,#DIV/0!\n")]
    [InlineData("5-9", "5-Sep", "0-4", "0–4")]
    [InlineData("5-9,\n", "5-9,[x]\n", "5-9", "09/05/2020")]
    [InlineData("5-9,\n", "5-9,<4\n", "10+", "10 years and over")]
    public void A_resaved_file_gives_the_same_table(string first, string firstAs, string second, string secondAs)
    {
        var resaved = Clean.Replace(first, firstAs, StringComparison.Ordinal).Replace(second, secondAs, StringComparison.Ordinal);

        Assert.Equal(Expected, Reading.Text(resaved).Rows());
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void Any_encoding_gives_the_same_table(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var text = encoding.GetBytes(Clean.Replace("0-4", "0–4", StringComparison.Ordinal));

        Assert.Equal(Expected, Reading.Bytes(marked ? [.. encoding.Preamble, .. text] : text).Rows());
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_culture_changes_nothing(string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);

        Assert.Equal(Expected, Reading.Text(Clean.ToUpperInvariant()).Rows());
    }

    [Theory]
    [InlineData("date,age,deaths\n03/04/2020,0+,1", "date_order")]
    [InlineData("week_ending,0-4,5+\n2020-04-03,1,2\n2020-04-17,1,2", "week ending 2020-04-10 is absent")]
    [InlineData("date,0-4,5+,Total\n2020-04-03,10,20,40", "add up to 30, but the file's total is 40")]
    [InlineData("date,0-4,5+\n2020-04-03,1,2\n2020-04-31,1,2", "line 3, column 1: expected a date")]
    [InlineData("date,0-4,5+\n2020-04-03,1,2\n2020-04-10,1,2O", "expected a number")]
    [InlineData("date,0-4,5+\n2020-04-03,1,-2", "negative")]
    [InlineData("date,0-4,10+\n2020-04-03,1,2", "no band covers the ages 5-9")]
    [InlineData("date,age,deaths\n2020-04-03,0+,1,234", "more values than")]
    [InlineData("date,age,deaths\n2020-04-03,0+,1\n2020-04-03,0+,2", "given twice")]
    [InlineData("date,region,age,deaths\n2020-04-03,N,0+,1\n2020-04-03,S,0+,2", "'region'")]
    [InlineData("date,age,cases\n2020-04-03,0+,1", "no table of deaths")]
    [InlineData("date,age,deaths\n2020-04-03,\"0+,1\n2020-04-10,0+,1", "never closed")]
    [InlineData("<!DOCTYPE html>", "web page")]
    public void What_is_wrong_or_ambiguous_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Reading.Refusal(text), StringComparison.Ordinal);
}
