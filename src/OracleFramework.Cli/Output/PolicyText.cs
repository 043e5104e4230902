using System.Text.RegularExpressions;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of what a batch's policy learned.</summary>
internal static partial class PolicyText
{
    /// <summary>The notes, without the oracle's account of its fit unless the page is verbose. Stores hold each note as one text.</summary>
    public static IEnumerable<string> Of(IEnumerable<string> notes, TextPage page) =>
        page.IsVerbose ? notes : notes.Select(note => Fit().Replace(note, ""));

    // The brackets after "the fitted sd", with those nested in them.
    [GeneratedRegex(@"(?<=fitted sds?(?:' allocation)?) \((?>[^()]+|(?<open>\()|(?<-open>\)))*\)")]
    private static partial Regex Fit();
}
