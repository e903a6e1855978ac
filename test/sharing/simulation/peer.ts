import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { StoryConnection } from '../../../src/story/open-story';
import { prepareToJoin } from '../../../src/story/sharing/joining-folder';
import { SimulatedEditor } from '../../support/simulated-editor';
import { Line } from './line';

/** A writer with a real story in a folder of their own, and DRAFT.md open in an editor. */
export class Peer {
  story;
  owned;
  editor;
  line;
  /** The story's `problem` events. */
  problems = [];
  private url;
  private queue = Promise.resolve();

  constructor(
    readonly name,
    readonly dir,
    private token,
    port,
    readonly log,
  ) {
    this.line = new Line(port);
  }

  async start() {
    mkdirSync(this.dir, { recursive: true });
    prepareToJoin(this.dir);
    this.url ??= await this.line.open();
    const onOwned = (owned) => {
      this.owned = owned;
      owned.parts.documents.on((event) => this.trace(event));
    };
    this.story = await StoryConnection.open(this.dir, {
      watch: false,
      env: { LORELOOM_NAME: this.name },
      onOwned,
    });
    this.story.on((event) => event.type === 'problem' && this.problems.push(event.message));
    this.story.on((event) => event.type === 'notice' && this.log(`(${event.message})`));
    await this.story.call('join', { url: this.url, token: this.token });
    this.editor = new SimulatedEditor(this.path('DRAFT.md'), await this.owned.document('DRAFT.md'), {});
  }

  async stop() {
    this.save();
    this.editor?.close();
    this.editor = undefined;
    await this.story?.close();
  }

  /** As an editor does, it reloads a clean file that has changed on the disk. */
  save() {
    if (this.editor?.isDirty) this.editor.save();
    else if (this.editor && !this.editor.isCurrent) this.editor.reload();
  }

  /** What the story made of the writer's doings, for the report of a failure. */
  private trace({ type, from, file, to = '', sharedAs = '', origin, document, changes }) {
    if (from ?? file) this.log(`(${type} ${from ?? file} ${to} ${sharedAs.slice(0, 4)})`);
    else if (origin && (origin.kind !== 'peer' || changes.some(({ removed }) => removed)))
      this.log(
        `(${origin.reason ?? origin.kind}: ${document.file} ${JSON.stringify(changes, ['removed', 'insert']).slice(0, 200)})`,
      );
  }

  path(file) {
    return join(this.dir, file);
  }

  /** A person does one thing at a time, while the others do theirs. */
  does(action) {
    return (this.queue = this.queue.then(action));
  }
}
