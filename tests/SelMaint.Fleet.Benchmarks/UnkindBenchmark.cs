using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using System.Net;
using System.Text;
using Microsoft.Data.Sqlite;
using SelMaint.Testing;

namespace SelMaint.Fleet.Benchmarks;

/// <summary>
/// Many large requests at once, under the heap that a container of 2 GiB has. It fails if a process ends, if an answer
/// is a server's error, if the backlog passes its limit, or if an accepted fact is not stored.
/// </summary>
internal sealed class UnkindBenchmark(Installation installation)
{
    private const int MaxBacklog = 500_000;
    private const int Sensors = 1_000;
    private const int Rows = 490;
    private const int BodyBytes = 30 << 20;
    private static readonly TimeSpan Sending = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<HttpStatusCode, int> answers = new();
    private bool hasFailed;

    public static async Task<int> RunAsync(Installation installation, string load, int senders)
    {
        installation.Variables["DOTNET_GCHeapHardLimit"] = "0x60000000";
        await installation.StartAsync();
        var benchmark = new UnkindBenchmark(installation);
        await (load == "wide" ? benchmark.WideTablesAsync(senders) : benchmark.LargeBodiesAsync(senders));
        Console.WriteLine($"most resident memory of a process: {installation.ProcessIds.Max(PeakMegabytes):N0} MB");
        return benchmark.hasFailed ? 1 : 0;
    }

    private static long PeakMegabytes(int id)
    {
        using var process = Process.GetProcessById(id);
        return process.PeakWorkingSet64 >> 20;
    }

    private static byte[] WideTable(string asset, int round)
    {
        var table = new StringBuilder("asset,time,component");
        table.AppendJoin("", Enumerable.Range(0, Sensors).Select(sensor => $",s{sensor}")).Append('\n');
        for (var row = 0; row < Rows; row++)
        {
            var time = new DateTime(2026, 1, 1).AddMinutes((round * Rows) + row);
            table.Append(CultureInfo.InvariantCulture, $"{asset},{time:s}Z,a");
            table.Insert(table.Length, $",{row % 10}", Sensors).Append('\n');
        }

        return Encoding.UTF8.GetBytes(table.ToString());
    }

    private static byte[] Repeated(string start, Func<int, string> item, string end, int bytes = BodyBytes)
    {
        var text = new StringBuilder(start);
        for (var index = 0; text.Length < bytes; index++)
        {
            text.Append(item(index));
        }

        return Encoding.UTF8.GetBytes(text.Append(end).ToString());
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packing = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packing.Write(bytes);
        }

        return packed.ToArray();
    }

    private static IEnumerable<(string What, string Route, string Type, byte[] Body)> LargeBodies()
    {
        const string Json = "application/json";
        var components = Repeated("""{"types":{},"components":[""", _ => "{},", "{}]}");
        yield return ("10 million components", "POST /v1/solve", Json, components);
        yield return ("10 million components", "PUT /v1/designs/large", Json, components);
        var states = Repeated("""{"design":"station","components":[""", _ => "{},", "{}]}");
        yield return ("10 million states", "PUT /v1/assets/large", Json, states);
        var hook = """{"kind":"webhook","url":"https://crm.example/hook","assets":[""";
        yield return ("15 million numbers", "PUT /v1/subscriptions/large", Json, Repeated(hook, _ => "0,", "0]}"));
        var marks = Repeated("""{"bn":"a",""", index => $"\"b{index:x}\":0,", "\"b\":0}");
        yield return ("3 million fields", "POST /v1/facts", "application/senml+json", marks);
        var pack = Repeated("""[{"bn":"station/a/load","bt":1.7e9,"bv":1},""", _ => """{"t":1},""", "]");
        yield return ("4 million records", "POST /v1/facts", "application/senml+json", pack);
        var header = "asset,time,component,x,y,z\n";
        var table = Repeated(header, _ => "station,2026-01-01T00:00:00Z,a,1,2,3\n", "", 4 * BodyBytes);
        yield return ("10 million facts in gzip", "POST /v1/facts", "text/csv", Gzip(table));
        yield return (
            "16 million lives",
            "POST /v1/fit",
            "text/csv",
            Repeated("age\n", life => $"{1 + (life % 9)}\n", "")
        );
    }

    private async Task WideTablesAsync(int senders)
    {
        var api = installation.Api;
        await Task.WhenAll(
            Enumerable.Range(0, senders).Select(each => PumpStation.RegisterAsync(api, asset: $"w{each}"))
        );
        var clock = Stopwatch.StartNew();
        var sending = Task.WhenAll(Enumerable.Range(0, senders).Select(each => KeepSendingAsync($"w{each}", clock)));
        var longest = 0L;
        while (!sending.IsCompleted || await PendingFactsAsync() > 0)
        {
            longest = Math.Max(longest, await PendingFactsAsync());
            await Task.Delay(100);
        }

        await sending;
        var accepted = (long)answers.GetValueOrDefault(HttpStatusCode.Accepted) * Sensors * Rows;
        var stored = await CountAsync("SELECT COUNT(*) FROM fleet_facts");
        Report($"{senders} senders of {Sensors * Rows:N0} facts", clock);
        Console.WriteLine(
            $"accepted {accepted:N0}, stored {stored:N0}; longest backlog {longest:N0} of {MaxBacklog:N0}"
        );
        hasFailed |= accepted == 0 || stored != accepted || longest > MaxBacklog;
    }

    private async Task KeepSendingAsync(string asset, Stopwatch clock)
    {
        for (var round = 0; clock.Elapsed < Sending; round++)
        {
            var answer = await SendAsync("POST /v1/facts", "text/csv", WideTable(asset, round));
            await Task.Delay(answer.Headers.RetryAfter?.Delta ?? TimeSpan.Zero);
        }
    }

    private async Task LargeBodiesAsync(int senders)
    {
        await PumpStation.RegisterAsync(installation.Api, asset: "station");
        foreach (var (what, route, type, body) in LargeBodies())
        {
            var clock = Stopwatch.StartNew();
            var all = await Task.WhenAll(Enumerable.Range(0, senders).Select(_ => SendAsync(route, type, body)));
            Report($"{senders} times {what} to {route}", clock);
            Console.WriteLine($"  {all.MinBy(answer => answer.Status)!.Json["detail"]?.ToString().Split('\n')[0]}");
        }
    }

    private async Task<Answer> SendAsync(string route, string type, byte[] body)
    {
        var content = new ByteArrayContent(body) { Headers = { ContentType = new(type) } };
        var answer = await installation.Api.TryAsync(new HttpMethod(route.Split(' ')[0]), route.Split(' ')[1], content);
        answers.AddOrUpdate(answer.Status, 1, (_, count) => count + 1);
        hasFailed |= answer.Status >= HttpStatusCode.InternalServerError;
        return answer;
    }

    private void Report(string what, Stopwatch clock)
    {
        var counts = answers.OrderBy(each => each.Key).Select(each => $"{each.Value} × {(int)each.Key}");
        Console.WriteLine($"{what}: {string.Join(", ", counts)} in {clock.Elapsed.TotalSeconds:F1} s");
        answers.Clear();
    }

    private Task<long> PendingFactsAsync() =>
        CountAsync(
            "SELECT CAST(COALESCE(SUM(weight), 0) AS bigint) FROM platform_messages "
                + "WHERE queue = 'selmaint.fleet.facts'"
        );

    private async Task<long> CountAsync(string sql)
    {
        if (installation is ClusterInstallation cluster)
        {
            return (long)(await cluster.SqlAsync(sql))!;
        }

        await using var file = new SqliteConnection(
            $"Data Source={Path.Combine(installation.Folder, "selmaint.db")};Mode=ReadOnly;Pooling=false"
        );
        await file.OpenAsync();
        await using var command = new SqliteCommand(sql, file);
        return (long)(await command.ExecuteScalarAsync())!;
    }
}
