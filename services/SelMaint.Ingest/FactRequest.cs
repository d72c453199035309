using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Units;
using SelMaint.Platform.Http;
using SelMaint.Tables.Facts;
using SelMaint.Tables.Files;

namespace SelMaint.Ingest;

/// <summary>
/// Reads the facts of a request. It first reserves memory for as many as the body could hold, which in a wide table is
/// one for every two bytes, and stops as soon as they pass a limit or the room in the backlog.
/// </summary>
internal sealed class FactRequest(InputMemory memory, BacklogRoom room, UnitCatalog units)
{
    public const int MaxFacts = 500_000;

    // A fact of weight 1: the record, the lists that sort and cut it, and its part of a message.
    private const int MemoryPerFact = 512;

    // The record alone. Only what certainly cannot fit is refused for good.
    private const int LeastMemoryPerFact = 160;

    // Texts take two bytes a character, and a number of two bytes takes eight.
    private const int MemoryPerUnpackedByte = 4;

    // Smaller requests are cheap to read, and are left to the exact count.
    private const int FactsBetweenChecks = 8_192;

    /// <param name="format">Null for SenML.</param>
    public async Task<WeighedFacts> ReadAsync(HttpRequest request, FactFormat? format, FactReadOptions options)
    {
        var body = await request.ReceiveBodyAsync();
        var unpacked = UnpackedSize.Of(body, options.Table.MaxBytes);
        var mostFacts = Math.Min(MaxFacts, 1 + (unpacked / FewestBytesPerFact(format)));
        var reserved = MemoryFor(mostFacts, unpacked);
        var reservation = memory.OpenFor(request.HttpContext);
        await reservation.ResizeAsync(reserved, request.HttpContext.RequestAborted);

        var facts = new List<Fact>();
        var weight = 0;
        using var content = new MemoryStream(body.Array!, body.Offset, body.Count);
        var statedUnits = new List<string?>();
        _ = format is { } declared
            ? Keep(FactReader.Read(content, declared, options))
            : JsonText.Read(body, pack => Keep(ReadSenml(pack, options, statedUnits)));
        Reserve(atLeast: 0);
        return new WeighedFacts(format is null ? await InDesignUnitsAsync(facts, statedUnits) : facts, weight);

        int Keep(IEnumerable<Fact> read)
        {
            foreach (var fact in read)
            {
                facts.Add(facts.Count < MaxFacts ? fact : throw TooMany());
                weight += FactWeight.Of(fact);
                if (facts.Count % FactsBetweenChecks == 0)
                {
                    room.Expect(weight);
                    Reserve(atLeast: reserved);
                }
            }

            return facts.Count;
        }

        void Reserve(long atLeast)
        {
            var longTexts = (long)(weight - facts.Count) * FactWeight.BytesPerUnit;
            if (longTexts + ((long)facts.Count * LeastMemoryPerFact) > memory.HeapBytes)
            {
                throw TooLargeForMemory();
            }

            if (!reservation.TryResize(Math.Max(atLeast, longTexts + MemoryFor(facts.Count, unpacked))))
            {
                throw MemoryBudget.Busy();
            }
        }
    }

    private static IEnumerable<Fact> ReadSenml(JsonInput pack, FactReadOptions options, List<string?> statedUnits)
    {
        foreach (var (fact, unit) in new SenmlPack(ReadingSource.None, _ => options.Now, options).ReadEach(pack))
        {
            statedUnits.Add(unit);
            yield return fact;
        }
    }

    // A cell and its comma; a SenML record with only a time; a fact with an asset, a time and a kind.
    private static int FewestBytesPerFact(FactFormat? format) =>
        format switch
        {
            FactFormat.Table => 2,
            null => 8,
            _ => 32,
        };

    private static long MemoryFor(long facts, long unpacked) =>
        (unpacked * MemoryPerUnpackedByte) + (facts * MemoryPerFact);

    private static RefusedException TooMany() =>
        new(
            StatusCodes.Status413PayloadTooLarge,
            $"One request may hold at most {MaxFacts:N0} facts. `selmaint send` splits a large file."
        );

    private Task<List<Fact>> InDesignUnitsAsync(List<Fact> facts, List<string?> statedUnits)
    {
        var stated = facts.Zip(statedUnits, (fact, unit) => new StatedFact(fact, unit));
        return units.ApplyAsync(stated, rules => rules.Convert(stated).ConvertAll(each => each.Fact));
    }

    private RefusedException TooLargeForMemory() =>
        new(
            StatusCodes.Status413PayloadTooLarge,
            $"These facts need more memory than the {memory.HeapBytes >> 20:N0} MB that this process has. "
                + "`selmaint send` splits a large file."
        );
}
