using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using OracleFramework.Cli.Commands;
using OracleFramework.Cli.Output;
using OracleFramework.Data;

namespace OracleFramework.Cli.Configuration;

/// <summary>The arguments, parsed against the commands' declared settings.</summary>
internal sealed class CommandLine
{
    private const string Summary = "Design, simulate, run and analyse adaptive randomized experiments.";
    private readonly Dictionary<Command, CliCommand> _commands = [];
    private readonly ParseResult _parsed;
    private readonly CliCommand? _named;

    public CommandLine(IReadOnlyList<string> arguments)
    {
        var root = new Command(App.Name, Summary) { new HelpOption(), new VersionOption() };
        foreach (var command in App.Commands)
        {
            Add(root, command);
        }

        // Without response files, a value that starts with @ is just a value.
        _parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        _named = _commands.GetValueOrDefault(_parsed.CommandResult.Command);
        Command = _parsed.Action is HelpAction ? null : _named;
    }

    /// <summary>The command to run, or null when there is only help or the version to show.</summary>
    public CliCommand? Command { get; }

    public int ShowHelp(Terminal terminal)
    {
        if (_named is not null)
        {
            terminal.Write(HelpText.Of(_named, terminal.Width));
            return ExitCode.Success;
        }

        var group = _parsed.CommandResult.Command;
        if (_parsed.Action is not HelpAction && _parsed.UnmatchedTokens is [var unknown, ..])
        {
            throw new InputException(
                $"Unknown command {SafeText.Quote(unknown)}. Valid commands: {string.Join(", ", group.Subcommands.Select(command => command.Name))}."
            );
        }

        using var text = new StringWriter();
        var configuration = new InvocationConfiguration { Output = text, Error = TextWriter.Null };
        var asked = _parsed.Errors.Count == 0;
        (asked ? _parsed : _parsed.RootCommandResult.Command.Parse([.. _parsed.Tokens.Select(token => token.Value), "--help"])).Invoke(configuration);
        terminal.Write(text.ToString());
        return asked ? ExitCode.Success : ExitCode.BadInput;
    }

    public Settings ReadSettings()
    {
        var command = Command!;
        RefuseStrayWords(command);
        var flags = new Dictionary<string, object[]>();
        foreach (var setting in command.AllSettings)
        {
            if (Texts(setting) is { } texts)
            {
                texts = setting.Gather(texts);
                flags[setting.Name] =
                    setting.IsList || texts.Length == 1
                        ? [.. texts.SelectMany(setting.Split).Select(text => setting.Parse(text, setting.Label))]
                        : throw new InputException($"{setting.Label} is given {texts.Length} times. Give it once.");
            }
        }

        var notices = new List<Notice>();
        var configured = flags.GetValueOrDefault(CommonSettings.Config.Name) is [string path] ? ConfigFile.Read(path, command, notices) : [];
        return new Settings(command, flags, configured) { Notices = notices };
    }

    private void RefuseStrayWords(CliCommand command)
    {
        // The parser takes an unknown flag for a file name where one is expected.
        var positional = _parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens).Select(token => token.Value);
        if (positional.Concat(_parsed.UnmatchedTokens).FirstOrDefault(word => word is ['-', _, ..]) is { } flag)
        {
            var valid = command.AllSettings.Where(setting => setting is { IsPositional: false, IsHidden: false }).Select(setting => setting.Label);
            throw new InputException($"{command.Name} has no option {SafeText.Quote(flag)}. Valid options: {string.Join(", ", valid)}.");
        }

        var fault =
            _parsed.UnmatchedTokens is [var word, ..]
                ? $"Unexpected argument {SafeText.Quote(word)}. Separate a list's items by commas, without spaces."
            : _parsed.Errors is [var error, ..] ? error.Message
            : null;
        if (fault is not null)
        {
            throw new InputException($"{fault} See '{App.Name} {command.Name} --help'.");
        }
    }

    private string[]? Texts(Setting setting) =>
        _parsed.GetResult(setting.Label) switch
        {
            OptionResult { Implicit: false, Tokens.Count: 0 } => ["true"],
            { Tokens.Count: > 0 } result => [.. result.Tokens.Select(token => token.Value)],
            _ => null,
        };

    private void Add(Command parent, CliCommand command)
    {
        var words = command.Name.Split(' ');
        if (words is [var group, _])
        {
            if (parent.Subcommands.All(known => known.Name != group))
            {
                parent.Add(new Command(group, App.Groups[group]));
            }

            parent = parent.Subcommands.First(known => known.Name == group);
        }

        var symbol = new Command(words[^1], command.Description);
        foreach (var setting in command.AllSettings)
        {
            if (setting.IsPositional)
            {
                symbol.Add(
                    setting.IsList ? new Argument<string[]>(setting.Label) : new Argument<string>(setting.Label) { Arity = ArgumentArity.ZeroOrOne }
                );
            }
            else
            {
                symbol.Add(
                    setting.Kind == ValueKind.Switch
                        ? new Option<bool>(setting.Label)
                        : new Option<string[]>(setting.Label) { Arity = ArgumentArity.OneOrMore }
                );
            }
        }

        parent.Add(symbol);
        _commands[symbol] = command;
    }
}
