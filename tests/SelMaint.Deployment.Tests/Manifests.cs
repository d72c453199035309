using System.Text.RegularExpressions;
using k8s;
using k8s.Models;

namespace SelMaint.Deployment.Tests;

internal sealed record Workload(
    string Name,
    V1PodTemplateSpec Template,
    V1LabelSelector? Selector,
    IEnumerable<string> Claims
)
{
    public V1Container Container => Template.Spec.Containers.Single();

    public bool Has(IDictionary<string, string> labels) => labels.All(Template.Metadata.Labels.Contains);

    public int PortOf(IntOrString port) =>
        Assert.Single(Container.Ports, named => named.Name == port.Value).ContainerPort;
}

/// <summary>The objects of <c>k8s/</c>, with the Secret that the manual makes.</summary>
internal static class Manifests
{
    public const string PodAddress = "10.1.2.3";

    private static readonly List<IKubernetesObject<V1ObjectMeta>> Objects = Kustomization.Build(
        Repository.PathOf("k8s")
    );

    public static Dictionary<(string Secret, string Key), string> Secrets { get; } =
        SecretsIn(File.ReadAllText(Repository.PathOf("docs/deploying.md")));

    public static List<Workload> Workloads { get; } =
    [
        .. All<V1Deployment>().Select(each => new Workload(each.Name(), each.Spec.Template, each.Spec.Selector, [])),
        .. All<V1Job>().Select(each => new Workload(each.Name(), each.Spec.Template, null, [])),
        .. All<V1StatefulSet>()
            .Select(each => new Workload(
                each.Name(),
                each.Spec.Template,
                each.Spec.Selector,
                each.Spec.VolumeClaimTemplates.Select(claim => claim.Name())
            )),
    ];

    public static IEnumerable<T> All<T>() => Objects.OfType<T>();

    public static IDictionary<string, string> ConfigMap(string name) =>
        Assert.Single(All<V1ConfigMap>(), map => map.Name() == name).Data;

    public static Dictionary<string, string> VariablesOf(Workload pod) =>
        (pod.Container.Env ?? [])
            .Select(variable => KeyValuePair.Create(variable.Name, variable.Value ?? ValueOf(variable.ValueFrom, pod)))
            .Concat(pod.Container.EnvFrom?.SelectMany(source => ConfigMap(source.ConfigMapRef.Name)) ?? [])
            .ToDictionary();

    /// <summary>Whether the network policies let a pod, or with null a stranger, connect to a port.</summary>
    public static bool Reaches(Workload? from, Workload to, int port)
    {
        var policies = All<V1NetworkPolicy>().Where(policy => to.Has(policy.Spec.PodSelector.MatchLabels)).ToList();
        return policies.Count == 0
            || policies
                .SelectMany(policy => policy.Spec.Ingress ?? [])
                .Any(rule =>
                    rule.Ports.Any(allowed => to.PortOf(allowed.Port) == port)
                    && (
                        rule.FromProperty?.Any(peer =>
                            peer.NamespaceSelector is null && from?.Has(peer.PodSelector.MatchLabels) == true
                        )
                        ?? true
                    )
                );
    }

    private static string ValueOf(V1EnvVarSource source, Workload pod) =>
        source switch
        {
            { SecretKeyRef: { } secret } => Secrets[(secret.Name, secret.Key)],
            { FieldRef.FieldPath: "status.podIP" } => PodAddress,
            _ => pod.Template.Metadata.Labels[
                Regex.Match(source.FieldRef.FieldPath, @"^metadata\.labels\['(.+)'\]$").Groups[1].Value
            ],
        };

    // The shell's variables stay as their names.
    private static Dictionary<(string, string), string> SecretsIn(string manual)
    {
        var name = Regex.Match(manual, @"kubectl create secret generic (\S+)").Groups[1].Value;
        return Regex
            .Matches(manual, @"--from-literal=([\w-]+)=""([^""]+)""")
            .ToDictionary(literal => (name, literal.Groups[1].Value), literal => Expand(literal.Groups[2].Value));

        // Each variable stands for its own name, made long enough for a key.
        static string Expand(string text) =>
            Regex.Replace(text, @"\$(\w+)", variable => variable.Groups[1].Value.PadRight(32, '0'));
    }
}
