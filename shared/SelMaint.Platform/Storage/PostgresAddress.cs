using System.Web;
using Npgsql;

namespace SelMaint.Platform.Storage;

/// <summary>
/// Reads a PostgreSQL address in either common form: Npgsql's <c>Host=…;</c> or a <c>postgres://</c> URL.
/// </summary>
internal static class PostgresAddress
{
    // A process for each service then stays under PostgreSQL's default of 100 connections.
    private const int DefaultPoolSize = 12;

    public static NpgsqlConnectionStringBuilder Parse(string address)
    {
        try
        {
            var settings =
                address.Contains("://", StringComparison.Ordinal)
                && !address.Split("://")[0].Contains('=', StringComparison.Ordinal)
                    ? FromUrl(new Uri(address))
                    : new NpgsqlConnectionStringBuilder(address);
            settings.ApplicationName ??= "selmaint";
            if (!settings.ShouldSerialize("GSS Encryption Mode"))
            {
                // Trying it needs a Kerberos library that slim images lack.
                settings.GssEncryptionMode = GssEncryptionMode.Disable;
            }

            if (!settings.ShouldSerialize("Maximum Pool Size"))
            {
                // Npgsql's own default would let one process take all of a stock server's connections.
                settings.MaxPoolSize = DefaultPoolSize;
            }

            return string.IsNullOrWhiteSpace(settings.Host) ? throw new FormatException() : settings;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The cause is left out because it may quote the password.
            throw new Contracts.Input.InputException(
                "--postgres",
                "must look like \"Host=db;Database=selmaint;Username=selmaint;Password=…\" or "
                    + "postgres://user:password@host/database"
            );
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var login = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.Scheme is "postgres" or "postgresql" ? url.IdnHost : null,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
            Username = login[0].Length > 0 ? login[0] : null,
            Password = login.ElementAtOrDefault(1),
        };
        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            settings[key] = key == "sslmode" ? query[key]?.Replace("-", "", StringComparison.Ordinal) : query[key];
        }

        return settings;
    }
}
