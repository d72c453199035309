using System.Buffers;
using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>
/// Every combination of the moves of half of the bundles, up to some summed excess. Of combinations with the same cost,
/// load and deferred alerts only the most reliable stays, which on round prices and times keeps the list short. When it
/// overflows, the threshold falls and the dearer half goes.
/// </summary>
internal sealed class PartialPlans : IDisposable
{
    // Stops the listing cleanly, well before the pool of sets would run out of room and throw.
    private const int MaxSets = 20_000_000;

    // Halving that keeps less than one in so many has met a mass of ties, and would throw away most of the list.
    private const int LeastKeptDivisor = 8;

    private readonly int capacity;
    private readonly PlanChange[] plans;
    private readonly PlanChange[] parents;
    private readonly int[] table;
    private readonly int[] growing;
    private readonly bool[] isGrowing;
    private readonly int tableBits;
    private readonly SetPool sets = new();
    private int growingCount;
    private int count;

    /// <param name="half">0 or 1.</param>
    public PartialPlans(Moves moves, int half, double threshold, int capacity, SolveEffort effort)
    {
        this.capacity = capacity;
        Covered = threshold;
        tableBits = int.Log2(capacity) + 1;
        plans = ArrayPool<PlanChange>.Shared.Rent(capacity);
        parents = ArrayPool<PlanChange>.Shared.Rent(capacity);
        table = ArrayPool<int>.Shared.Rent(1 << tableBits);
        growing = ArrayPool<int>.Shared.Rent(capacity);
        isGrowing = ArrayPool<bool>.Shared.Rent(capacity);
        plans[0] = default;
        count = 1;
        Index();

        // Dealing the bundles out 0, 1, 1, 0 gives both halves about as many combinations.
        for (var index = 0; index < moves.Bundles.Count && moves.Bundles[index].Excess <= Covered; index++)
        {
            if ((((index + 1) >> 1) & 1) == half && !TryAdd(moves, moves.Bundles[index], effort))
            {
                Covered = Math.Min(Covered, Math.BitDecrement(moves.Bundles[index].Excess));
            }
        }
    }

    /// <summary>Every combination with at most this excess is listed, or one as good.</summary>
    public double Covered { get; private set; }

    public ReadOnlySpan<PlanChange> All => plans.AsSpan(0, count);

    public void CollectMoves(int setId, List<int> into) => sets.Collect(setId, into);

    public void Dispose()
    {
        ArrayPool<PlanChange>.Shared.Return(plans);
        ArrayPool<PlanChange>.Shared.Return(parents);
        ArrayPool<int>.Shared.Return(table);
        ArrayPool<int>.Shared.Return(growing);
        ArrayPool<bool>.Shared.Return(isGrowing);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool DifferOnlyInHazard(in PlanChange one, in PlanChange other) =>
        one.Totals.Cost == other.Totals.Cost
        && one.Totals.Load == other.Totals.Load
        && one.Totals.Deferred == other.Totals.Deferred
        && one.Signature == other.Signature;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAdd(Moves moves, Moves.Bundle bundle, SolveEffort effort)
    {
        // Later bundles have no less excess, so a plan with no room for this one never grows again.
        var parentCount = 0;
        for (var index = 0; index < growingCount; index++)
        {
            var plan = growing[index];
            var hasRoom = plans[plan].Excess + bundle.Excess <= Covered;
            isGrowing[plan] = hasRoom;
            if (hasRoom)
            {
                parents[parentCount] = plans[plan];
                growing[parentCount] = plan;
                parentCount++;
            }
        }

        growingCount = parentCount;
        var own = moves.Of(bundle);
        for (var move = 0; move < own.Length && bundle.Copies * own[move].Excess <= Covered; move++)
        {
            var totals = bundle.Copies * own[move].Totals;
            var excess = bundle.Copies * own[move].Excess;
            var signature = (ulong)bundle.Copies * own[move].Signature;
            var name = SetPool.Single(moves.Name(bundle, move));
            foreach (ref readonly var parent in parents.AsSpan(0, parentCount))
            {
                if (parent.Excess + excess <= Covered)
                {
                    Offer(
                        new(parent.Totals + totals, parent.Excess + excess, parent.Signature + signature, parent.Tag),
                        name
                    );
                    if (count == capacity && !TryHalve(effort))
                    {
                        return false;
                    }
                }
            }

            effort.Spend(2 + (2 * parentCount));
            if (sets.Count > MaxSets)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(in PlanChange plan, int move)
    {
        ref var slot = ref SlotOf(plan);
        if (slot == 0)
        {
            isGrowing[count] = false;
            count++;
            slot = count;
        }
        else if (plans[slot - 1].Totals.Hazard <= plan.Totals.Hazard)
        {
            return;
        }

        plans[slot - 1] = plan with { Tag = sets.Union(plan.Tag, move) };
        if (!isGrowing[slot - 1])
        {
            isGrowing[slot - 1] = true;
            growing[growingCount++] = slot - 1;
        }
    }

    // A slot holds a plan's number plus 1, or 0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int SlotOf(in PlanChange plan)
    {
        // Irrational factors keep unlike whole totals from adding up to the same number.
        var mixed = plan.Totals.Cost + (Math.PI * plan.Totals.Load) + (Math.E * plan.Totals.Deferred);
        var key = BitConverter.DoubleToUInt64Bits(mixed) + plan.Signature;
        var place = (int)(((key ^ (key >> 29)) * 0x9E3779B97F4A7C15) >> (64 - tableBits));
        while (true)
        {
            ref var slot = ref table[place];
            if (slot == 0 || DifferOnlyInHazard(plans[slot - 1], plan))
            {
                return ref slot;
            }

            place = (place + 1) & ((1 << tableBits) - 1);
        }
    }

    // False if so many plans tie that halving would leave next to none.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryHalve(SolveEffort effort)
    {
        var median = Median.Of(count, index => plans[index].Excess);
        var below = 0;
        foreach (ref readonly var plan in All)
        {
            below += plan.Excess < median ? 1 : 0;
        }

        if (below < count / LeastKeptDivisor)
        {
            return false;
        }

        below = 0;
        foreach (ref readonly var plan in All)
        {
            var stays = plan.Excess < median ? 1 : 0;
            plans[below] = plan;
            below += stays;
        }

        count = below;
        Covered = Math.Min(Covered, Math.BitDecrement(median));
        Index();
        effort.Spend(2 * count);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Index()
    {
        Array.Clear(table, 0, 1 << tableBits);
        for (growingCount = 0; growingCount < count; growingCount++)
        {
            SlotOf(plans[growingCount]) = growingCount + 1;
            growing[growingCount] = growingCount;
            isGrowing[growingCount] = true;
        }
    }
}
