using System.Runtime.CompilerServices;

namespace Linescan.Compiler.Timing;

/// <summary>
/// Requirements in the order they were found. Of those that one reason puts between the same two times, it keeps the
/// strictest.
/// </summary>
internal sealed class RequirementSet
{
    private readonly List<Requirement> _items = [];
    private readonly Dictionary<Key, int> _positions = [];

    public IReadOnlyList<Requirement> Items => _items;

    public void Add(Requirement requirement)
    {
        var key = new Key(requirement);
        if (!_positions.TryGetValue(key, out var position))
        {
            _positions[key] = _items.Count;
            _items.Add(requirement);
        }
        else if (requirement.Least > _items[position].Least)
        {
            _items[position] = requirement;
        }
    }

    private readonly struct Key(Requirement requirement) : IEquatable<Key>
    {
        private readonly int _shape =
            (((requirement.From << 12) | requirement.To) << 2)
            | (requirement.IsMaximum ? 2 : 0)
            | (requirement.Soft ? 1 : 0);
        private readonly object _reason = requirement.Reason.Limit ?? (object)requirement.Reason;

        public bool Equals(Key other) => _shape == other._shape && ReferenceEquals(_reason, other._reason);

        public override bool Equals(object? obj) => obj is Key other && Equals(other);

        public override int GetHashCode() => (_shape * 31) + RuntimeHelpers.GetHashCode(_reason);
    }
}
