using System.Text;
using System.Text.Json;
using CsCheck;
using SelMaint.Contracts;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Tables;
using SelMaint.Tables.Facts;
using SelMaint.Tests;
using static SelMaint.Ingest.Tests.Reading.Facts;

namespace SelMaint.Ingest.Tests.Reading;

public class JsonFactTests
{
    private const string Good = "{'asset':'Zoë','time':'@','kind':'meter','meter':5}";
    private const string Renewal = "'kind':'maintenance','component':'c','action':'replace'";
    private static readonly Fact Reading = new("Zoë", Noon, FactKind.Meter) { Meter = 5 };

    private static readonly Gen<Fact> AnyFact =
        from id in Gen.String[Gen.Char["ab,;\" é中"], 0, 6].Select(text => $"x{text}y")
        from ticks in Gen.Long[0, TimeSpan.TicksPerDay * 200]
        from kind in Gen.Enum<FactKind>()
        from number in Gen.Double[0, 1e7]
        from retract in Gen.Bool
        from isOwn in Gen.Bool
        from confirm in Gen.Bool
        select new Fact(id, Noon.AddTicks(ticks), kind)
        {
            Meter = number,
            FinalMeter = kind == FactKind.MeterReplaced ? 2 * number : null,
            Component = FactRules.HasComponent(kind) && !(isOwn && kind == FactKind.Sensor) ? id : null,
            Sensor = kind == FactKind.Sensor ? "s" : null,
            Value = kind == FactKind.Sensor ? -1 - number : null,
            Action = kind == FactKind.Maintenance ? "replace" : null,
            Mission = kind == FactKind.MissionEnded ? "m" : null,
            Next = kind == FactKind.MissionEnded ? new NextMission { Budget = number } : null,
            Serial = kind == FactKind.Maintenance ? id : null,
            State = kind == FactKind.Maintenance && isOwn ? new PartState(number, 1.5, 2) : null,
            Retract = retract,
            Confirm = confirm && !retract,
        };

    [Fact]
    public void Any_facts_read_back_from_every_format() =>
        AnyFact
            .List[1, 600]
            .Sample(
                facts =>
                {
                    var csv = new StringWriter();
                    var writer = new CsvWriter(csv);
                    writer.WriteRow([.. FactRules.Fields]);
                    facts.ForEach(fact =>
                        writer.WriteRow(
                            fact.Asset,
                            fact.Time,
                            fact.Kind,
                            fact.Meter,
                            fact.FinalMeter,
                            fact.Component,
                            fact.Sensor,
                            fact.Value,
                            fact.Action,
                            fact.Mission,
                            fact.Next is null ? null : JsonSerializer.Serialize(fact.Next, ContractJson.Options),
                            fact.Retract,
                            fact.Confirm,
                            fact.Serial,
                            fact.State is null ? null : JsonSerializer.Serialize(fact.State, ContractJson.Options)
                        )
                    );
                    var array = JsonSerializer.Serialize(facts, ContractJson.Indented);

                    Assert.Equal(facts, JsonSerializer.Deserialize<List<Fact>>(array, ContractJson.Options));
                    Assert.Equal(facts, Read(array));
                    Assert.Equal(
                        facts,
                        Read(
                            string.Join(
                                "\r\n",
                                facts.Select(fact => JsonSerializer.Serialize(fact, ContractJson.Options))
                            )
                        )
                    );
                    Assert.Equal(facts, Read(csv.ToString()));
                },
                seed: "0N0XIzNsQ0O2",
                iter: 15,
                threads: 1
            );

    [Fact]
    public void The_quick_reader_agrees_with_the_careful_one_on_a_whole_case()
    {
        var path = Repository.Case("fleet/pumps/facts.jsonl");
        var careful = File.ReadLines(path)
            .Select(line => JsonText.Read(Encoding.UTF8.GetBytes(line), input => FactReader.Read(input, Options())))
            .ToList();
        Assert.Equal(417, careful.Count);
        Assert.Equal(careful, Read(File.ReadAllText(path)));
    }

    [Theory]
    [InlineData($"{Good}\r{Good}")]
    [InlineData($"\uFEFF// export\n{Good},\n  \n\uFEFF{Good}\n\n")]
    [InlineData($"/* export */ [\n{Good}, // first\n{Good},]")]
    [InlineData(
        $"[{Good}] {{\n'meter':5e0,'next':null,'kind':'meter','time':'2026-02-01 17:30+0530','asset':'Zo\\u00eb',}}"
    )]
    public void Json_reads_as_people_save_it(string text)
    {
        Assert.Equal([Reading, Reading], Read(text));
        Assert.Equal([Reading, Reading], FactReader.Read(Bytes(text, Encoding.Unicode), Options()));
    }

    [Fact]
    public void Times_come_in_UTC_and_zero_without_a_sign()
    {
        var fact = Read("{'asset':'a','time':'2026-02-01T13:00:00+01:00','kind':'meter','meter':-0.0}").Single();
        Assert.Equal((Noon, TimeSpan.Zero, false), (fact.Time, fact.Time.Offset, double.IsNegative(fact.Meter!.Value)));
    }

    [Theory]
    [InlineData("'kind':'meter'", "$.meter: is required in a meter fact")]
    [InlineData("'kind':'meter','meter':-1", "$.meter: must be 0 or more, but is -1")]
    [InlineData("'kind':'meter','meter':1e999", "$.meter: must be a finite number")]
    [InlineData("'kind':'meter','meter':'5'", "$.meter: must be a number")]
    [InlineData("'kind':'meter','meter':1,'meter':2", "$.meter: stands twice")]
    [InlineData("'kind':'meter','metre':1", "did you mean \"meter\"?")]
    [InlineData("'kind':'meter','meter':1,'component':'c'", "$.component: does not belong in a meter fact")]
    [InlineData("'kind':'meter','meter':1,'finalMeter':2", "$.finalMeter: does not belong")]
    [InlineData("'kind':'meterReplaced','finalMeter':2", "$.meter: is required")]
    [InlineData("'kind':'Failure','component':'c'", "did you mean \"failure\"?")]
    [InlineData("'kind':'failure','component':'c\\u001b'", "$.component: must not contain control characters")]
    [InlineData("'kind':'failure','component':'\\ud800'", "$.component: holds a \\u escape")]
    [InlineData("'kind':'sensor','component':'c','sensor':'s'", "$.value: is required")]
    [InlineData("'kind':'maintenance','component':'c'", "$.action: is required")]
    [InlineData("'kind':'missionEnded'", "$.mission: is required")]
    [InlineData("'kind':'missionEnded','mission':'m','next':{'budget':-1}", "$.next.budget: must be 0 or more")]
    [InlineData("'kind':'retired','component':'c'", "$.component: does not belong in a retired fact")]
    [InlineData("'kind':'meter','meter':1,'confirm':true,'retract':true", "$.confirm: cannot be given with retract")]
    [InlineData("'kind':'failure','component':'c','confirm':true", "$.confirm: vouches for a meter reading")]
    [InlineData("'kind':'failure','component':'c','serial':'7'", "$.serial: does not belong in a failure fact")]
    [InlineData("'kind':'meter','meter':1,'state':{'age':1}", "$.state: does not belong in a meter fact")]
    [InlineData($"{Renewal},'serial':' '", "$.serial: must not be empty")]
    [InlineData($"{Renewal},'state':{{'age':-1}}", "$.state.age: must be 0 or more")]
    [InlineData($"{Renewal},'state':{{'hazardFactor':0}}", "$.state.hazardFactor: must be more than 0")]
    [InlineData($"{Renewal},'state':{{'cycle':1.5}}", "$.state.cycle: must be a whole number")]
    [InlineData($"{Renewal},'state':{{'used':{{'life':-1}}}}", "$.state.used.life: must be 0 or more")]
    [InlineData($"{Renewal},'state':{{'aeg':1}}", "did you mean \"age\"?")]
    public void A_bad_fact_is_refused_with_its_path(string fields, string message) =>
        Assert.Contains(message, Refusal($"{{'asset':'a','time':'@',{fields}}}").Message);

    [Fact]
    public void A_used_part_names_a_bounded_number_of_limits()
    {
        var limits = string.Join(',', Enumerable.Range(0, 500).Select(limit => $"'l{limit}':1"));
        Assert.Contains(
            "$.state.used: may name at most",
            Refusal($"{{'asset':'a','time':'@',{Renewal},'state':{{'used':{{{limits}}}}}}}").Message
        );
    }

    [Fact]
    public void An_id_stays_exactly_as_given() =>
        Assert.Equal("a\u00A0b", Read("{'asset':'a\u00A0b','time':'@','kind':'retired'}").Single().Asset);

    [Fact]
    public void A_time_may_be_a_day_ahead_and_no_more()
    {
        Assert.Single(Read(Good.Replace("@", "2026-12-02T00:00:00Z", StringComparison.Ordinal)));
        Assert.Contains(
            "in the future",
            Refusal(Good.Replace("@", "2026-12-02T00:00:01Z", StringComparison.Ordinal)).Message
        );
    }

    [Theory]
    [InlineData($"{Good}\r\n\r\n{{'asset':\r\n{Good}\r\n7", "line 3, column 10|line 5, $")]
    [InlineData($"[{Good},7,{Good},{{}},\n{{oops", "$[1]|$[3].asset|line 2, column 2")]
    [InlineData($"[{Good},{Good}", "line 1, column 145")]
    public void Bad_records_are_reported_together(string text, string places) =>
        Assert.Equal(places.Split('|'), Refusal(text).Errors.Select(error => error.Place));

    [Fact]
    public void Reading_is_lazy_and_gives_up_after_a_hundred_errors()
    {
        var stream = Bytes(Good + string.Concat(Enumerable.Repeat("\n{}", 100_000)));
        using var facts = FactReader.Read(stream, FactFormat.JsonLines, Options()).GetEnumerator();
        Assert.True(facts.MoveNext());
        Assert.Equal(100, Assert.Throws<InputException>(() => facts.MoveNext()).Errors.Count);
        Assert.InRange(stream.Position, 1, stream.Length / 2);
    }

    [Fact]
    public void Empty_huge_and_deep_input_is_refused()
    {
        Assert.Empty(Read("[]"));
        Assert.All(Enum.GetValues<FactFormat>(), format =>
            Assert.Contains(
                "is empty",
                Assert.Throws<InputException>(() => FactReader.Read(Bytes(" \n"), format, Options()).ToList()).Message
            )
        );
        Assert.Contains("line 2: is longer than", Refusal($"{Good}\n{{'asset':'{new string('a', 3 << 20)}'}}").Message);
        Assert.Contains("$[1]: is longer than", Refusal($"[{Good},'{new string('a', 3 << 20)}']").Message);
        Assert.Contains("levels deep", Refusal($"{{'next':{new string('[', 5000)}").Message);
    }

    [Fact]
    public void A_code_page_comes_from_the_query_or_the_content_type()
    {
        List<Fact> ReadLatin1(FactReadOptions options) =>
            [.. FactReader.Read(Bytes(Good, Encoding.Latin1), FactFormat.Json, options)];
        Assert.Contains("?encoding=windows-1252", Assert.Throws<InputException>(() => ReadLatin1(Options())).Message);
        Assert.Equal([Reading], ReadLatin1(Options("encoding=windows-1252")));
        Assert.Equal([Reading], ReadLatin1(Options(contentType: "application/json; charset=iso-8859-1")));
    }

    [Theory]
    [InlineData("Application/JSON; charset=utf-8", "Json")]
    [InlineData("application/x-ndjson", "JsonLines")]
    [InlineData("text/csv", "Table")]
    [InlineData("image/png", null)]
    [InlineData(null, null)]
    public void The_content_type_names_the_format(string? contentType, string? format) =>
        Assert.Equal(format, FactFormats.FromContentType(contentType)?.ToString());
}
