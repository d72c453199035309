using System.Globalization;
using System.Net;
using k8s.Models;
using Npgsql;
using SelMaint.Platform.Storage;
using static SelMaint.Deployment.Tests.Manifests;

namespace SelMaint.Deployment.Tests;

public sealed class KubernetesTests
{
    private readonly List<(Workload Pod, Launch Launch)> launches =
    [
        .. Workloads
            .Where(pod => pod.Container.Image == Image.Name)
            .Select(pod => (pod, new Launch([.. pod.Container.Args], VariablesOf(pod)))),
    ];

    private List<(Workload Pod, Launch Launch)> Servers => launches.FindAll(each => each.Launch.Server is not null);

    [Theory]
    [InlineData("""{"spec":{"replica":2}}""")]
    [InlineData("""{"spec":{"replicas":"two"}}""")]
    public void The_strict_reading_refuses_a_mistake(string deployment) =>
        Assert.ThrowsAny<Exception>(() => Kustomization.Read<V1Deployment>(deployment));

    [Fact]
    public void Every_role_runs_twice_under_a_disruption_budget()
    {
        Assert.Equal(Launch.Roles, Servers.Select(server => server.Launch.Role).Order());
        Assert.All(Servers, server =>
        {
            Assert.InRange(
                All<V1Deployment>().Single(each => each.Name() == server.Pod.Name).Spec.Replicas!.Value,
                2,
                int.MaxValue
            );
            Assert.Single(All<V1PodDisruptionBudget>(), budget => server.Pod.Has(budget.Spec.Selector.MatchLabels));
        });
    }

    [Fact]
    public void Every_role_is_found_at_its_pods_address_and_probed_where_it_listens() => Assert.All(Servers, server =>
        {
            var (pod, launch) = server;
            V1Probe[] probes = [pod.Container.StartupProbe, pod.Container.LivenessProbe, pod.Container.ReadinessProbe];

            Assert.Equal(IPAddress.Parse(PodAddress), launch.Server!.Cluster!.Address);
            Assert.Equal(["/health/live", "/health/live", "/health/ready"], probes.Select(probe => probe.HttpGet.Path));
            Assert.All(probes, probe => Assert.Equal(launch.Port, pod.PortOf(probe.HttpGet.Port)));
        });

    [Fact]
    public void Roles_reach_each_other_strangers_only_the_console_and_only_silos_a_silo()
    {
        var (fleet, silo) = Servers.Single(server => server.Launch.Role == "fleet");
        var console = Servers.Single(server => server.Launch.Role == "console");

        Assert.All(Servers, to => Assert.All(Servers, from => Assert.True(Reaches(from.Pod, to.Pod, to.Launch.Port))));
        Assert.Equal([fleet], Workloads.Where(from => Reaches(from, fleet, silo.Server!.Cluster!.SiloPort)));
        Assert.Equal(
            [console.Pod],
            Workloads.Where(to => to.Container.Ports?.Any(port => Reaches(null, to, port.ContainerPort)) == true)
        );
        Assert.Equal(console.Pod, Behind("selmaint", 5080, console.Pod));
    }

    [Fact]
    public void The_first_key_is_made_in_the_database_that_the_roles_use()
    {
        Assert.Single(launches, each => each.Launch.Server is null);
        Assert.All(launches, each =>
        {
            var database = new NpgsqlConnectionStringBuilder(each.Launch.Variables["SELMAINT_POSTGRES"]);
            var postgres = VariablesOf(Behind(database.Host!, database.Port, each.Pod));

            Assert.Equal(
                (postgres["POSTGRES_USER"], postgres["POSTGRES_USER"]),
                (database.Username, database.Database)
            );
            Assert.Equal(postgres["POSTGRES_PASSWORD"], database.Password);
        });
    }

    // A pod that is ending keeps its connections, and counts towards neither replicas nor maxSurge.
    [Fact]
    public void The_database_takes_every_old_and_every_new_pod_at_once_and_an_operator_besides()
    {
        const int KeptForSuperusers = 3;
        int PoolOf(Launch launch) => PostgresAddress.Parse(launch.Variables["SELMAINT_POSTGRES"]).MaxPoolSize;
        int PodsOf(Workload pod) =>
            All<V1Deployment>().SingleOrDefault(each => each.Name() == pod.Name) is { } rolled
                ? 2 * rolled.Spec.Replicas!.Value
                : 1;
        var (client, launch) = launches[0];
        var address = PostgresAddress.Parse(launch.Variables["SELMAINT_POSTGRES"]);
        var limit = Behind(address.Host!, address.Port, client)
            .Container.Args.Select(argument => argument.Split('='))
            .Single(setting => setting[0] == "max_connections")[1];

        var inRollout = launches.Sum(each => PodsOf(each.Pod) * PoolOf(each.Launch));

        Assert.InRange(
            inRollout + PoolOf(launch) + KeptForSuperusers,
            1,
            int.Parse(limit, CultureInfo.InvariantCulture)
        );
    }

    [Fact]
    public void Every_image_is_one_exact_release_and_the_one_that_Compose_runs()
    {
        var services = Yaml.DocumentsIn(Repository.PathOf("docker-compose.yml")).Single()["services"]!.AsObject();
        var images = Workloads.Select(pod => pod.Container.Image).ToHashSet();

        Assert.Equal(images, services.Select(service => (string)service.Value!["image"]!).ToHashSet());
        Assert.All(images, image => Assert.Matches(@"^postgres:\d+\.\d+$|:\d+\.\d+\.\d+$", image));
    }

    [Fact]
    public void The_roles_reach_the_broker_and_the_collector() => Assert.All(Servers, server =>
        {
            var broker = server.Launch.Server!.Cluster!.RabbitMq;
            var otlp = new Uri(server.Launch.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"]);
            var rabbit = VariablesOf(Behind(broker.Host, broker.Port, server.Pod));
            var collector = Behind(otlp.Host, otlp.Port, server.Pod);
            var (name, configuration) = ConfigMap(collector.Template.Spec.Volumes.Single().ConfigMap.Name).Single();

            Assert.Equal($"{rabbit["RABBITMQ_DEFAULT_USER"]}:{rabbit["RABBITMQ_DEFAULT_PASS"]}", broker.UserInfo);
            Assert.Equal(
                [$"--config={collector.Container.VolumeMounts.Single().MountPath}/{name}"],
                collector.Container.Args
            );
            Assert.All(collector.Container.Ports, port =>
                Assert.Contains($"0.0.0.0:{port.ContainerPort}", configuration)
            );
        });

    [Fact]
    public void The_collectors_pipelines_name_parts_that_it_has()
    {
        var collector = Yaml.DocumentsIn(Repository.PathOf("k8s/selmaint/collector-config.yaml")).Single();
        var pipelines = collector["service"]!["pipelines"]!.AsObject();

        Assert.Equal(["traces", "metrics", "logs"], pipelines.Select(pipeline => pipeline.Key));
        Assert.All(pipelines.SelectMany(pipeline => pipeline.Value!.AsObject()), stage =>
            Assert.All(stage.Value!.AsArray(), part => Assert.NotNull(collector[stage.Key]![(string)part!]))
        );
    }

    [Fact]
    public void Every_selector_port_and_volume_names_something_that_exists()
    {
        var peers = All<V1NetworkPolicy>()
            .SelectMany(policy => policy.Spec.Ingress ?? [])
            .SelectMany(rule => rule.FromProperty ?? []);
        var selectors = All<V1NetworkPolicy>()
            .Select(policy => policy.Spec.PodSelector)
            .Concat(peers.Select(peer => peer.PodSelector).OfType<V1LabelSelector>())
            .Concat(All<V1PodDisruptionBudget>().Select(budget => budget.Spec.Selector));

        Assert.All(selectors, selector => Assert.Contains(Workloads, pod => pod.Has(selector.MatchLabels)));
        Assert.All(All<V1StatefulSet>(), set =>
            Assert.Contains(All<V1Service>(), service => service.Name() == set.Spec.ServiceName)
        );
        Assert.All(Workloads, pod =>
        {
            V1Probe?[] probes = [pod.Container.LivenessProbe, pod.Container.ReadinessProbe];
            Assert.Equal(
                [pod],
                pod.Selector is null ? [pod] : Workloads.Where(other => other.Has(pod.Selector.MatchLabels))
            );
            Assert.All(
                probes.Select(probe => probe?.HttpGet?.Port ?? probe?.TcpSocket?.Port).OfType<IntOrString>(),
                port => pod.PortOf(port)
            );
            Assert.Equal(
                pod.Claims.Concat(pod.Template.Spec.Volumes?.Select(volume => volume.Name) ?? []).Order(),
                pod.Container.VolumeMounts.Select(mount => mount.Name).Order()
            );
        });
    }

    [Fact]
    public void Every_pod_is_restricted_bounded_and_gets_its_secrets_by_reference() => Assert.All(Workloads, pod =>
        {
            var spec = pod.Template.Spec;
            var container = pod.Container;
            var literals = container
                .Env?.Where(variable => variable.ValueFrom?.SecretKeyRef is null)
                .Select(variable => variable.Name)
                ?? [];

            Assert.Equal(
                (true, "RuntimeDefault"),
                (spec.SecurityContext.RunAsNonRoot, spec.SecurityContext.SeccompProfile.Type)
            );
            Assert.Equal(
                (false, false, false),
                (
                    spec.AutomountServiceAccountToken,
                    spec.EnableServiceLinks,
                    container.SecurityContext.AllowPrivilegeEscalation
                )
            );
            Assert.Equal(["ALL"], container.SecurityContext.Capabilities.Drop);
            Assert.InRange(
                container.Resources.Requests["memory"].ToDecimal(),
                1,
                container.Resources.Limits["memory"].ToDecimal()
            );
            Assert.True(container.Resources.Requests["cpu"].ToDecimal() > 0);
            Assert.Contains(All<V1NetworkPolicy>(), policy => pod.Has(policy.Spec.PodSelector.MatchLabels));
            Assert.All(literals.Concat(ConfigMap("selmaint-settings").Keys), name =>
                Assert.DoesNotMatch("PASS|KEY|SECRET|_POSTGRES$|_RABBITMQ$", name)
            );
        });

    [Fact]
    public void The_images_are_those_of_the_compose_file() =>
        Assert.Equal(
            Yaml.DocumentsIn(Repository.PathOf("docker-compose.yml"))[0]["services"]!
                .AsObject()
                .Select(service => (string)service.Value!["image"]!)
                .Distinct()
                .Order(),
            Workloads.Select(pod => pod.Container.Image).Distinct().Order()
        );

    /// <summary>The pod that answers at a Service's name and port, which the caller must be allowed to reach.</summary>
    private static Workload Behind(string host, int port, Workload caller)
    {
        var service = Assert.Single(All<V1Service>(), each => each.Name() == host).Spec;
        var pod = Assert.Single(Workloads, each => each.Has(service.Selector));
        Assert.True(
            Reaches(caller, pod, pod.PortOf(Assert.Single(service.Ports, each => each.Port == port).TargetPort)),
            $"{caller.Name} cannot reach {host}."
        );
        return pod;
    }
}
