import { Console } from 'node:console';
import type { Command } from 'commander';
import { StoryConnection } from '../story/open-story';
import { storyCommand } from './arguments';
import type { Output } from './output';

export function addMcp(program: Command, output: Output): void {
  storyCommand(
    program,
    'mcp',
    'let another AI assistant read the story and propose edits: MCP on stdio',
  ).action(async (dir: string) => {
    // Standard output is the protocol's alone, whatever a library may log.
    globalThis.console = new Console(process.stderr);
    const story = await StoryConnection.open(dir, { watch: true, isCaretaker: true });
    try {
      output.follow(story);
      const { serveStdio } = await import('../gateway/mcp/stdio');
      await serveStdio((call) => story.call('outsideTool', call));
    } finally {
      await story.close();
    }
  });
}
