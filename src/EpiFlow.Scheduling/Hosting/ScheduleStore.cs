using System.Data.Common;
using System.Text.Json;
using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Storage;
using Microsoft.Data.Sqlite;
using Npgsql;
using Quartz;

namespace EpiFlow.Scheduling.Hosting;

/// <summary>Where Quartz keeps its jobs: a file in the output folder, or a cluster's database.</summary>
internal sealed class ScheduleStore(NodeSettings node)
{
    // SQLite's result codes. A missing table gives its generic one.
    private const int SqliteNoSuchTable = 1;
    private const int SqliteCorrupt = 11;
    private const int SqliteNotADatabase = 26;

    private string Folder => Path.GetFullPath(Path.Combine(node.OutputFolder, ".schedule"));

    private string File => Path.Combine(Folder, "quartz.db");

    private string FileConnection => new SqliteConnectionStringBuilder { DataSource = File, Pooling = false }.ConnectionString;

    public bool HasVanished => !node.IsClustered && !System.IO.File.Exists(File);

    public string Description => node.Postgres is not null && new NpgsqlConnectionStringBuilder(node.Postgres) is var parts
        ? $"the PostgreSQL database '{parts.Database ?? parts.Username}' on {parts.Host}"
        : File;

    /// <summary>The setting's value. A complaint never quotes it, since it may hold a password.</summary>
    public static string ReadConnectionString(Setting setting)
    {
        try
        {
            return string.IsNullOrWhiteSpace(new NpgsqlConnectionStringBuilder(setting.Text()).Host) ? throw Mistake() : setting.Text();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw Mistake();
        }

        PipelineException Mistake() => setting.Error("expected a connection string with the keys Host, Database, Username and Password, " +
            "each as key=value, with semicolons between.");
    }

    public static string? PasswordIn(string? connectionString) => new NpgsqlConnectionStringBuilder(connectionString).Password;

    /// <summary>Two schedulers on one file would each take the other's work for a crashed run's, so the second is refused.</summary>
    public FolderLock? Claim() => node.IsClustered ? null : FolderLock.TryTake(Folder) ?? throw new PipelineException(
        Folder, "another 'epiflow schedule' is using this output folder. Stop it, or give both a 'Postgres' setting to share the work.");

    public void Configure(IPersistentStoreBuilder store)
    {
        if (node.Postgres is { } connection)
        {
            store.UsePostgres(NpgsqlFactory.Instance, connection).UseClustering(cluster =>
            {
                cluster.CheckinInterval = node.NodeTimeout / 4;
                cluster.CheckinMisfireThreshold = node.NodeTimeout * 3 / 4;
            });
        }
        else
        {
            store.UseSqlite(SqliteFactory.Instance, FileConnection);
        }

        store.ProvisionSchema().ConfigureStore(options =>
        {
            options.StoreJobDataAsStrings = true;
            options.RecoverFiringsCancelledByShutdown = true;
            options.MisfireHandlerFrequency = TimeSpan.FromSeconds(5);
        });
    }

    /// <summary>Whether an error shows that the store is gone or ruined, rather than out of reach for a while.</summary>
    public static bool IsLoss(Exception error) => Cause(error) is JsonException
        or SqliteException { SqliteErrorCode: SqliteNoSuchTable or SqliteCorrupt or SqliteNotADatabase }
        or PostgresException { SqlState: PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.InvalidCatalogName };

    /// <summary>The file holds nothing that the settings and the histories do not, so a damaged one can make way for a new one.</summary>
    /// <returns>The damaged file's new path; null where it is sound or absent.</returns>
    public string? MoveAsideIfDamaged()
    {
        if (node.IsClustered || HasVanished || IsSound())
        {
            return null;
        }

        var kept = $"{File}.damaged";
        System.IO.File.Move(File, kept, overwrite: true);
        Array.ForEach(Directory.GetFiles(Folder, $"{Path.GetFileName(File)}-*"), AtomicFile.Discard);
        return kept;
    }

    /// <summary>
    /// Turns the database's refusal into a message with a remedy. Ruin needs a person, so it counts as a mistake in the set-up.
    /// </summary>
    public Exception Explain(Exception error)
    {
        var problem = $"{Description} cannot be used ({Cause(error).Message.TrimEnd('.')}).";
        return node.IsClustered ? new ScheduleStoreException($"{problem} Check that the server is running, and the 'Postgres' setting.")
            : IsLoss(error) ? new PipelineException("", $"{problem} Delete it: the schedules are read again, and no result is lost.")
            : new ScheduleStoreException($"{problem} Check the folder, its permissions and the free space.");
    }

    private static Exception Cause(Exception error) => error is not DbException && error.InnerException is { } inner ? Cause(inner) : error;

    private bool IsSound()
    {
        try
        {
            using var connection = new SqliteConnection(FileConnection);
            connection.Open();
            using var check = new SqliteCommand("PRAGMA quick_check(1)", connection);
            return check.ExecuteScalar() is "ok";
        }
        catch (SqliteException error) when (IsLoss(error))
        {
            return false;
        }
    }
}
