using System.Data.Common;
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
    private string Folder => Path.GetFullPath(Path.Combine(node.OutputFolder, ".schedule"));

    private string File => Path.Combine(Folder, "quartz.db");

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
            var file = new SqliteConnectionStringBuilder { DataSource = File, Pooling = false };
            store.UseSqlite(SqliteFactory.Instance, file.ConnectionString);
        }

        store.ProvisionSchema().ConfigureStore(options =>
        {
            options.StoreJobDataAsStrings = true;
            options.RecoverFiringsCancelledByShutdown = true;
            options.MisfireHandlerFrequency = TimeSpan.FromSeconds(5);
        });
    }

    /// <summary>Turns the database's refusal into a message with a remedy.</summary>
    public IOException Explain(Exception error)
    {
        var cause = error;
        while (cause is not DbException && cause.InnerException is { } inner)
        {
            cause = inner;
        }

        var remedy = node.IsClustered
            ? "Check that the server is running, and the 'Postgres' setting"
            : "If it is damaged, delete it: the schedules are read again from the settings, and no result is lost";
        return new ScheduleStoreException($"{Description} cannot be used ({cause.Message.TrimEnd('.')}). {remedy}.");
    }
}
