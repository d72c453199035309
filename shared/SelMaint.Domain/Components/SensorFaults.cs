using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;

namespace SelMaint.Domain.Components;

/// <summary>The sensors whose values in force no longer tell of the component.</summary>
internal static class SensorFaults
{
    /// <param name="now">At the asset's present usage.</param>
    /// <returns>Null if there are none.</returns>
    public static List<SensorFault>? Of(TrackedComponent now, ComponentType type, Design design)
    {
        List<SensorFault> faults = [];
        foreach (var (index, covariate) in type.Covariates.Index())
        {
            // Work that clears the samples begins a cycle, and a failed component did not run meanwhile.
            var sinceSample = now.AtUsage - now.SampleOf(type, index)?.AtUsage;
            var unheard = Math.Min(sinceSample ?? double.MaxValue, now.CycleUsage);
            var wrong = now.OutOfRange?.Where(each => each.Sensor == covariate.Sensor).ToList();
            if (wrong is [var sample])
            {
                faults.Add(new SensorFault(covariate.Sensor, SensorFaultKind.OutOfRange, unheard, sample.Value));
            }
            else if (now.State.Working && unheard > (covariate.SilentAfter ?? design.LongestMission))
            {
                faults.Add(new SensorFault(covariate.Sensor, SensorFaultKind.Silent, unheard));
            }
        }

        return faults is [] ? null : faults;
    }
}
