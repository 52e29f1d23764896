using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Tests.Storage;

public sealed class StorageTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    [Fact]
    public void A_write_that_fails_half_way_leaves_the_old_file_and_nothing_else()
    {
        var path = _folder.Write("file", "old");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            throw new IOException("No space left on device");
        }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    [Fact]
    public void Replacing_a_folder_clears_its_own_abandoned_drafts_and_no_others()
    {
        _folder.Write("backtest.abc.unfinished/scores.csv", "half");
        _folder.Write("latest.abc.unfinished/fit.csv", "half");
        AtomicFolder.Replace(_folder.File("backtest"), _ => { });
        Assert.Equal(["backtest", "latest.abc.unfinished"], Directory.GetDirectories(_folder.Path).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_folder_that_can_be_neither_replaced_nor_put_back_is_kept_under_a_name_that_the_error_gives()
    {
        var path = _folder.File("backtest");
        _folder.Write("backtest/scores.csv", "old");
        var error = Assert.Throws<BusyFileException>(() => AtomicFolder.Replace(
            path, _ => { }, (from, to) => Directory.Move(from, to == path ? throw new IOException("In use.") : to)));

        var kept = Assert.Single(Directory.GetDirectories(_folder.Path));
        Assert.Contains($"Its files are in {kept}.", error.Message);
        AtomicFolder.Replace(path, _ => { });
        Assert.Equal("old", File.ReadAllText(Path.Combine(kept, "scores.csv")));
    }

    [Fact]
    public void A_folder_has_one_holder_at_a_time()
    {
        var first = FolderLock.TryTake(_folder.Path)!;
        Assert.Null(FolderLock.TryTake(_folder.Path));
        using var second = FolderLock.Take(_folder.Path, first.Dispose, TimeProvider.System, TestContext.Current.CancellationToken);
        Assert.Null(FolderLock.TryTake(_folder.Path));
    }

    [Fact]
    public void A_busy_file_is_tried_again_until_it_is_free()
    {
        var attempts = 0;
        BusyFiles.Replace("report.xlsx", () => _ = ++attempts < 3 ? throw new IOException("in use") : 0, BusyFiles.Retries(TimeSpan.Zero));
        Assert.Equal(3, attempts);
    }

    [Fact]
    public void A_file_that_stays_busy_is_named_with_the_remedy()
    {
        var error = Assert.Throws<BusyFileException>(
            () => BusyFiles.Replace("backtest", () => throw new UnauthorizedAccessException("Denied."), BusyFiles.Retries(TimeSpan.Zero)));
        Assert.Equal("backtest could not be replaced (Denied). If it or a file in it is open, as in Excel, close that.", error.Message);
    }

    public void Dispose() => _folder.Dispose();
}
