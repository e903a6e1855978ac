import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { z } from 'zod';
import type { Run, RunEvent, RunInput } from '../../agents/run';
import { LoreloomError, messageOf } from '../../errors';
import type { PanelEvent } from '../../panels/panel';
import type { CurrentStory } from '../current-story';
import { inertLabel, showFailure } from '../notices';
import type { OpenFolder } from '../open-folder';
import { ChatReply } from './chat-reply';
import { inertMarkdown } from './chat-text';
import { nameOfEditorModel } from './editor-model';
import { currentSelection } from './selection';
import { checkOwnerSees, REQUESTS, UNTRUSTED } from './requests';

/** What one response leaves for the next. */
const metadataSchema = z.object({
  session: z.string(),
  choices: z.array(z.string()).optional(),
  approval: z.string().optional(),
});

/** What a slash command with no words after it asks for. */
const UNSPOKEN = new Map(
  [REQUESTS.continueWriting, REQUESTS.updateLore, REQUESTS.checkContinuity].map((each) => [each.agent, each]),
);

/** `@loreloom` in VS Code's chat. Without a slash command it is the `ask` agent, which cannot edit. */
export class Participant implements vscode.Disposable {
  private readonly participant: vscode.ChatParticipant | undefined;
  private readonly answering = new Set<string>();

  constructor(
    extensionUri: vscode.Uri,
    private readonly current: CurrentStory,
  ) {
    // Some editors built on VS Code leave the chat API out.
    const { chat } = vscode as Partial<typeof vscode>;
    this.participant = chat?.createChatParticipant('loreloom.agents', this.answer);
    if (!this.participant) return;
    this.participant.iconPath = vscode.Uri.joinPath(extensionUri, 'media', 'icon.png');
    this.participant.followupProvider = {
      provideFollowups: ({ metadata }) =>
        metadataSchema
          .safeParse(metadata)
          .data?.choices?.map((prompt) => ({ prompt, label: inertLabel(prompt) })),
    };
  }

  /** Whether a response in the chat is following this conversation now. */
  isShowing(session: string): boolean {
    return this.answering.has(session);
  }

  dispose(): void {
    this.participant?.dispose();
  }

  private readonly answer: vscode.ChatRequestHandler = async (request, { history }, stream, token) => {
    const last = lastMetadata(history);
    const session = last?.session ?? randomUUID();
    this.answering.add(session);
    try {
      if (!vscode.workspace.isTrusted) throw new LoreloomError('forbidden', UNTRUSTED);
      const folder = await this.current.required();
      const reply = new ChatReply(stream, folder);
      // Words typed here must not allow a call that this chat has not shown.
      const { runs } = await folder.story.call('runs', { session });
      const run =
        runs.find(({ question }) => question?.approval && question.approval !== last?.approval) ??
        (await this.follow(folder, { ...(await inputOf(request, folder)), session }, reply, token));
      reply.close(run);
      return {
        metadata: { session, choices: run.question?.choices, approval: run.question?.approval },
        errorDetails: run.error && { message: inertMarkdown(run.error.message) },
      };
    } catch (error) {
      return { metadata: { session }, errorDetails: { message: inertMarkdown(messageOf(error)) } };
    } finally {
      this.answering.delete(session);
    }
  };

  /** Starts the run, and resolves when it has finished or has a question. */
  private async follow(
    folder: OpenFolder,
    input: RunInput,
    reply: ChatReply,
    token: vscode.CancellationToken,
  ): Promise<Run> {
    const { story } = folder;
    const started = story.call('startRun', input);
    const subscriptions: vscode.Disposable[] = [];
    try {
      return await new Promise<Run>((resolve, reject) => {
        const hear = async (event: RunEvent | Extract<PanelEvent, { kind: 'drawn' }>) => {
          // Its first events may come before its id does.
          if (event.run !== (await started).id) return;
          if (event.type === 'panel') {
            if (!event.waits && !token.isCancellationRequested) reply.showPanel(event.text);
            return;
          }
          if (!token.isCancellationRequested) reply.hear(event);
          if (event.kind === 'final') resolve(event.result);
          if (event.kind !== 'status' || event.status !== 'waiting') return;
          const { runs } = await story.call('runs', { session: event.session });
          const waiting = runs.find(({ id, status }) => id === event.run && status === 'waiting');
          if (waiting) resolve(waiting);
        };
        const stop = async () => story.call('intervene', { run: (await started).id, action: 'stop' });
        const closed = new LoreloomError('unavailable', 'The story was closed before the agent finished.');
        subscriptions.push(
          new vscode.Disposable(
            story.on((event) => {
              if (event.type === 'run' || (event.type === 'panel' && event.kind === 'drawn'))
                hear(event).catch(reject);
            }),
          ),
          token.onCancellationRequested(() => void stop().catch(showFailure)),
          this.current.onDidChange(() => this.current.folder === folder || reject(closed)),
        );
        started.catch(reject);
      });
    } finally {
      vscode.Disposable.from(...subscriptions).dispose();
    }
  }
}

function lastMetadata(history: vscode.ChatContext['history']): z.infer<typeof metadataSchema> | undefined {
  return history
    .map((turn) => ('result' in turn ? metadataSchema.safeParse(turn.result.metadata).data : undefined))
    .findLast((metadata) => metadata !== undefined);
}

async function inputOf(request: vscode.ChatRequest, folder: OpenFolder): Promise<RunInput> {
  const agent = request.command ?? 'ask';
  const { agents, model } = await folder.story.call('agents');
  const hasModel = (agents.find(({ name }) => name === agent)?.model ?? model) !== undefined;
  const selection = currentSelection(folder);
  const prompt = request.prompt.trim();
  const task =
    prompt === ''
      ? UNSPOKEN.get(agent)?.task(selection, undefined, folder.isManuscript)
      : { prompt, selection };
  if (!task) throw new LoreloomError('invalid', 'Say what you would like after @loreloom.');
  checkOwnerSees(folder, task.selection);
  return { agent, ...task, model: hasModel ? undefined : nameOfEditorModel(request.model) };
}
