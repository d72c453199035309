using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Http;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Subscriptions;

internal sealed class SubscriptionChanges(Store store, Subscribers subscribers, SecretBox secrets, TimeProvider clock)
{
    // Every event is matched against all of them, in one transaction.
    private const int MaxSubscriptions = 200;

    /// <summary>Refuses settings that may not follow those that are stored.</summary>
    public static void Check(SubscriptionRequest request, Subscriber? before)
    {
        if (before is not null && before.Settings.Kind != request.Kind)
        {
            throw new InputException(
                "$.kind",
                "cannot be changed; delete the subscription first, or choose another id"
            );
        }

        // Otherwise whoever may edit a subscription could have its key sent to a server of their own.
        if (
            request.Secret is null
            && before?.Settings.Url.GetLeftPart(UriPartial.Authority) != request.Url.GetLeftPart(UriPartial.Authority)
        )
        {
            throw new InputException(
                "$.secret",
                before is null ? "is required" : "is required when the url moves to another server"
            );
        }
    }

    /// <summary>Stores the subscription, and has whatever was waiting for it tried again at once.</summary>
    /// <returns>Whether it is new.</returns>
    public async Task<bool> PutAsync(string id, SubscriptionRequest request, string caller)
    {
        var before = await subscribers.FindAsync(id);
        Check(request, before);
        var now = clock.GetUtcNow();
        var isRotated =
            request.Secret is not null
            && before is { TakesOrders: false }
            && await SecretOfAsync(before) != request.Secret;
        var row = new
        {
            id,
            version = Guid.NewGuid().ToString("N"),
            settings = Stored.Json<SubscriptionSettings>(request),
            secret = request.Secret is null
                ? before!.Secret
                : await secrets.SealAsync(request.Secret, Subscriber.OwnerOf(id)),
            previous = isRotated ? before!.Secret : before?.PreviousSecret,
            rotatedAt = (isRotated ? now : before?.RotatedAt)?.UtcTicks,
            enabled = request.Enabled ? 1L : 0L,
            now = now.UtcTicks,
            caller,
            pollAt = request.PollSeconds is null ? (long?)null : now.UtcTicks,
        };
        await store.WriteAsync(async transaction =>
        {
            await transaction.LockAsync("subscriptions");
            var versions = await Subscribers.VersionsAsync(transaction);
            if (versions.Find(each => each.Id == id)?.Version != before?.Version)
            {
                throw new RefusedException(
                    StatusCodes.Status409Conflict,
                    "Somebody else changed this subscription at the same moment."
                );
            }

            if (before is null && versions.Count >= MaxSubscriptions)
            {
                throw new RefusedException(
                    StatusCodes.Status409Conflict,
                    $"There are already {MaxSubscriptions} subscriptions, which is the limit."
                );
            }

            await transaction.ExecuteAsync(
                """
                INSERT INTO dispatch_subscriptions
                    (id, version, settings, secret, previous_secret, rotated_at, enabled, created_at, updated_at,
                        updated_by, resume_at, poll_at)
                VALUES (@id, @version, @settings, @secret, @previous, @rotatedAt, @enabled, @now, @now, @caller, 0,
                    @pollAt)
                ON CONFLICT (id) DO UPDATE SET
                    version = @version, settings = @settings, secret = @secret, previous_secret = @previous,
                        rotated_at = @rotatedAt,
                    enabled = @enabled, updated_at = @now, updated_by = @caller, resume_at = 0, poll_at = @pollAt
                """,
                row
            );
            await transaction.ExecuteAsync(
                """
                UPDATE dispatch_deliveries SET due_at = @now
                WHERE subscription = @id AND due_at > @now AND lease IS NULL
                """,
                new { id, row.now }
            );
        });
        return before is null;
    }

    /// <summary>Forgets the subscription, its log and its tasks. What is in the other system stays there.</summary>
    public Task<bool> DeleteAsync(string id) =>
        store.WriteAsync(async transaction =>
        {
            await transaction.LockAsync("subscriptions");
            await transaction.ExecuteAsync("DELETE FROM dispatch_deliveries WHERE subscription = @id", new { id });
            await transaction.ExecuteAsync("DELETE FROM dispatch_tasks WHERE subscription = @id", new { id });
            return await transaction.ExecuteAsync("DELETE FROM dispatch_subscriptions WHERE id = @id", new { id }) == 1;
        });

    private async Task<string?> SecretOfAsync(Subscriber subscriber)
    {
        try
        {
            return await secrets.OpenAsync(subscriber.Secret, Subscriber.OwnerOf(subscriber.Id));
        }
        catch (SecretKeyException)
        {
            // Storing a secret again is the remedy for a lost key, so it must work without that key.
            return null;
        }
    }
}
