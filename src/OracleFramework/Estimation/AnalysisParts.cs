using OracleFramework.Wording;

namespace OracleFramework.Estimation;

/// <summary>Analyses several outcomes, or several pairs of arms, one after another, and says which of them a notice or an error is about.</summary>
/// <param name="Title">What starts such a message, as in "Outcome".</param>
/// <param name="Fact">The fact of a notice that holds the part's name.</param>
internal sealed record AnalysisParts(string Title, string Fact)
{
    public OutcomeAnalysis Analyse(string[] names, Func<int, RunContext, OutcomeAnalysis> analyse, RunContext context)
    {
        var analyses = new OutcomeAnalysis[names.Length];
        foreach (var (part, name) in names.Index())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var own = context with { Progress = context.Progress is { } whole ? new PartOfProgress(whole, part, names.Length) : null };
            try
            {
                analyses[part] = analyse(part, own);
            }
            catch (InputException error) when (names.Length > 1)
            {
                throw new InputException(About(name, error.Message), error) { Settings = error.Settings };
            }
        }

        return new OutcomeAnalysis([.. analyses.SelectMany(analysis => analysis.Effects)], [.. NoticesOf(names, analyses)]);
    }

    /// <summary>A notice that every part has stands once. Any other names its part.</summary>
    private IEnumerable<Notice> NoticesOf(string[] names, OutcomeAnalysis[] analyses)
    {
        bool IsShared(Notice notice) => analyses.All(analysis => analysis.Notices.Any(own => own.Message == notice.Message));
        var own =
            from part in names.Zip(analyses, (name, analysis) => (Name: name, analysis.Notices))
            from notice in part.Notices
            where !IsShared(notice)
            select notice.With(Fact, part.Name) with { Message = About(part.Name, notice.Message) };
        return analyses[0].Notices.Where(IsShared).Concat(own);
    }

    private string About(string name, string message) => $"{Title} '{Words.Name(name)}': {message}";

    private sealed class PartOfProgress(IProgress<double> whole, int part, int parts) : IProgress<double>
    {
        public void Report(double value) => whole.Report((part + value) / parts);
    }
}
