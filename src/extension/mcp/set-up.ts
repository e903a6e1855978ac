// What each assistant needs to be given in order to start the server.

export interface Launch {
  command: string;
  args: string[];
  env: Record<string, string>;
}

export interface SetUp {
  assistant: string;
  /** Follows "Paste it". */
  where: string;
  text: string;
}

const NAME = 'loreloom';

/** For a POSIX shell, or for PowerShell, which also takes curly quotes for quotes. */
function shellWord(word: string, isWindows: boolean): string {
  return `'${isWindows ? word.replace(/['‘’‚‛]/g, '$&$&') : word.replaceAll("'", String.raw`'\''`)}'`;
}

export function setUpsFor(launch: Launch, isWindows: boolean): SetUp[] {
  const json = JSON.stringify({ mcpServers: { [NAME]: launch } }, null, 2);
  const words = [launch.command, ...launch.args].map((word) => shellWord(word, isWindows));
  const env = Object.entries(launch.env)
    .map(([name, value]) => `--env ${name}=${value}`)
    .join(' ');
  // PowerShell keeps a bare `--` for itself.
  const program = [isWindows ? "'--'" : '--', ...words].join(' ');
  const where = `into ${isWindows ? 'PowerShell' : 'a terminal'} and press Enter`;
  return [
    {
      assistant: 'Claude Desktop',
      where: 'into claude_desktop_config.json (Settings, Developer, Edit Config) and restart Claude',
      text: json,
    },
    { assistant: 'Claude Code', where, text: `claude mcp add ${env} --scope user ${NAME} ${program}` },
    { assistant: 'Cursor', where: 'into .cursor/mcp.json in your home folder', text: json },
    { assistant: 'Codex', where, text: `codex mcp add ${NAME} ${env} ${program}` },
    { assistant: 'Another assistant', where: 'into its list of MCP servers', text: json },
  ];
}
