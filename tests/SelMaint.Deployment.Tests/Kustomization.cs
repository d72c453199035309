using k8s;
using k8s.Models;

namespace SelMaint.Deployment.Tests;

/// <summary>
/// Builds a folder as Kustomize does, as far as <c>k8s/</c> uses it: resources, merge patches by label, and generated
/// ConfigMaps. Anything else fails the test. Each object is then read strictly into the official client's model of its
/// kind.
/// </summary>
internal static class Kustomization
{
    private static readonly string[] Understood = ["apiVersion", "kind", "resources", "patches", "configMapGenerator"];

    private static readonly Dictionary<(string?, string?), Func<string, IKubernetesObject<V1ObjectMeta>>> Readers =
        new()
        {
            [("apps/v1", "Deployment")] = Read<V1Deployment>,
            [("apps/v1", "StatefulSet")] = Read<V1StatefulSet>,
            [("batch/v1", "Job")] = Read<V1Job>,
            [("networking.k8s.io/v1", "NetworkPolicy")] = Read<V1NetworkPolicy>,
            [("policy/v1", "PodDisruptionBudget")] = Read<V1PodDisruptionBudget>,
            [("v1", "ConfigMap")] = Read<V1ConfigMap>,
            [("v1", "Service")] = Read<V1Service>,
        };

    public static List<IKubernetesObject<V1ObjectMeta>> Build(string folder) =>
        [
            .. ObjectsIn(folder)
                .Select(item => Readers[((string?)item["apiVersion"], (string?)item["kind"])](item.ToJsonString())),
        ];

    // The YAML reader refuses an unknown field, and the JSON reader a value of the wrong type.
    public static T Read<T>(string json)
    {
        KubernetesYaml.Deserialize<T>(json, strict: true);
        return KubernetesJson.Deserialize<T>(json);
    }

    private static List<JsonNode> ObjectsIn(string folder)
    {
        var file = Yaml.DocumentsIn(Path.Combine(folder, "kustomization.yaml")).Single();
        Assert.Empty(file.AsObject().Select(field => field.Key).Except(Understood));
        var objects = TextsOf(file["resources"])
            .Select(name => Path.Combine(folder, name))
            .SelectMany(path => Directory.Exists(path) ? ObjectsIn(path) : Yaml.DocumentsIn(path))
            .Concat(file["configMapGenerator"]?.AsArray().Select(generator => ConfigMapOf(generator!, folder)) ?? [])
            .ToList();
        foreach (var patch in file["patches"]?.AsArray() ?? [])
        {
            var label = ((string)patch!["target"]!["labelSelector"]!).Split('=');
            var changes = Yaml.DocumentsIn(Path.Combine(folder, (string)patch["path"]!)).Single();
            objects
                .FindAll(item =>
                    (string?)item["kind"] == (string?)patch["target"]!["kind"]
                    && (string?)item["metadata"]!["labels"]?[label[0]] == label[1]
                )
                .ForEach(target => Merge(target["spec"]!, changes["spec"]!));
        }

        return objects;
    }

    private static IEnumerable<string> TextsOf(JsonNode? list) => list?.AsArray().GetValues<string>() ?? [];

    private static JsonObject ConfigMapOf(JsonNode generator, string folder)
    {
        var entries = TextsOf(generator["literals"])
            .Select(literal => literal.Split('=', 2))
            .Concat(
                TextsOf(generator["files"]).Select(name => new[] { name, File.ReadAllText(Path.Combine(folder, name)) })
            );
        return new JsonObject
        {
            ["apiVersion"] = "v1",
            ["kind"] = "ConfigMap",
            ["metadata"] = new JsonObject { ["name"] = (string?)generator["name"] },
            ["data"] = new JsonObject(entries.Select(entry => KeyValuePair.Create(entry[0], (JsonNode?)entry[1]))),
        };
    }

    private static void Merge(JsonNode target, JsonNode changes)
    {
        foreach (var (name, change) in changes.AsObject())
        {
            switch (target[name], change)
            {
                case (JsonObject inner, JsonObject):
                    Merge(inner, change);
                    break;
                case (JsonArray items, JsonArray added)
                    when added.All(item => item is JsonObject named && named.ContainsKey("name")):
                    foreach (var item in added)
                    {
                        if (items.All(other => (string?)other!["name"] != (string?)item!["name"]))
                        {
                            items.Add(new JsonObject { ["name"] = (string?)item!["name"] });
                        }

                        Merge(items.Single(other => (string?)other!["name"] == (string?)item!["name"])!, item!);
                    }

                    break;
                default:
                    target[name] = change?.DeepClone();
                    break;
            }
        }
    }
}
