using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Planning;

namespace SelMaint.Host.Planning;

/// <summary>The <c>--time-limit S</c> of a command that solves.</summary>
internal sealed class TimeLimitOption : Option<double>
{
    private const double MaxSeconds = 1e6;

    public TimeLimitOption(string description)
        : base("--time-limit")
    {
        Description = description;
        HelpName = "seconds";
        DefaultValueFactory = _ => new SolveOptions().TimeLimit.TotalSeconds;
    }

    public SolveOptions Read(ParseResult parsed)
    {
        var seconds = parsed.GetValue(this);
        return seconds is > 0 and <= MaxSeconds
            ? new SolveOptions { TimeLimit = TimeSpan.FromSeconds(seconds) }
            : throw new InputException(
                Name,
                $"must be more than 0 and at most {MaxSeconds:N0} seconds, but is {seconds}"
            );
    }
}
