import * as vscode from 'vscode';
import type { Run, RunEvent } from '../../agents/run';
import { LoreloomError } from '../../errors';
import { markdownFile } from '../../story/access';
import { plural } from '../notices';
import type { OpenFolder } from '../open-folder';
import { ChatText, inertMarkdown, type Citation } from './chat-text';

/** One response in VS Code's chat, written from a run's events. */
export class ChatReply {
  private readonly text = new ChatText();
  /** What has been shown of the message that the model is writing. */
  private shown = '';

  constructor(
    private readonly stream: vscode.ChatResponseStream,
    private readonly folder: OpenFolder,
  ) {}

  hear(event: RunEvent): void {
    if (event.kind === 'text') this.write(event.delta);
    if (event.kind === 'live') this.catchUp(event.live.text);
    if (event.kind === 'warning') this.note(event.message);
    if (event.kind === 'message' && event.message.role === 'assistant') {
      this.catchUp(event.message.text);
      this.endMessage();
    }
    if (event.kind !== 'status') return;
    if (event.status === 'paused') {
      this.note(event.detail ?? 'Paused.');
      this.stream.button({ title: 'Mission Control', command: 'loreloom.missionControl' });
    } else if (event.detail !== undefined && this.shown === '') {
      this.stream.progress(inertMarkdown(event.detail));
    }
  }

  /** The chat cannot draw, so a panel is given as text. One that waits is the run's question. */
  showPanel(text: string): void {
    this.endMessage();
    this.write(text);
    this.endMessage();
  }

  /** Ends the response, once the run has finished or waits for the writer. */
  close({ status, question, suggestions }: Run): void {
    this.endMessage();
    // An approval is Loreloom's own text, with the arguments in a code block that they cannot leave.
    if (status === 'waiting' && question?.approval) this.stream.markdown(question.text);
    else if (status === 'waiting' && question) this.write(question.text);
    this.endMessage();
    if (status === 'cancelled') this.note('Stopped.');
    const [id] = suggestions;
    if (id === undefined) return;
    this.stream.button({
      title: `Review ${plural(suggestions.length, 'Suggestion')}`,
      command: 'loreloom.showSuggestions',
      arguments: [{ id }],
    });
  }

  /** The chat cannot take text back, so an abandoned attempt is marked as such. */
  private catchUp(whole: string): void {
    if (!whole.startsWith(this.shown)) this.note('That attempt was dropped. Starting again.');
    this.write(whole.slice(this.shown.length));
  }

  private write(delta: string): void {
    this.shown += delta;
    this.show(this.text.write(delta));
  }

  private endMessage(): void {
    if (this.shown !== '') this.show([...this.text.end(), '\n\n']);
    this.shown = '';
  }

  private note(text: string): void {
    this.endMessage();
    this.stream.markdown(`> ${inertMarkdown(text)}\n\n`);
  }

  private show(parts: (string | Citation)[]): void {
    for (const part of parts) {
      if (typeof part === 'string') this.stream.markdown(part);
      else this.cite(part);
    }
  }

  private cite({ file, line, lastLine, written }: Citation): void {
    try {
      const uri = this.folder.uriOf(markdownFile(this.folder.story.root, file));
      this.stream.anchor(new vscode.Location(uri, new vscode.Range(line - 1, 0, lastLine - 1, 0)));
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
      // It names no file of this story, so it stays plain text.
      this.stream.markdown(inertMarkdown(written));
    }
  }
}
