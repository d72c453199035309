using SelMaint.Contracts.Api;
using SelMaint.Contracts.Api.Client;

namespace SelMaint.Console.Widgets;

/// <summary>One page of a list that the API pages by cursor, and the way back.</summary>
public sealed class CursorPage<T>(int size)
{
    private readonly Stack<string> cursors = new();
    private string? next;

    /// <summary>Null until it has been read.</summary>
    public IReadOnlyList<T>? Items { get; private set; }

    internal int Number => cursors.Count + 1;

    internal bool HasMore => next is not null;

    internal void Restart() => cursors.Clear();

    internal void Move(int step)
    {
        if (step < 0)
        {
            cursors.TryPop(out _);
        }
        else if (next is not null)
        {
            cursors.Push(next);
            next = null;
        }
    }

    internal async Task LoadAsync(Func<PageQuery, Task<Page<T>>> list)
    {
        var page = await list(new PageQuery(size, cursors.TryPeek(out var cursor) ? cursor : null));
        Items = page.Items;
        next = page.Next;

        // Whatever was on this page has been dealt with.
        if (Items is [] && cursors.TryPop(out _))
        {
            await LoadAsync(list);
        }
    }
}
