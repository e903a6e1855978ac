import type { Suggestion } from '../review/suggestion';
import type { Story } from '../story/api';
import { StoryConnection } from '../story/open-story';
import { renderSuggestions } from './render';
import { colors, inert, Progress } from './terminal';

/** Prints for people, or as one JSON value. */
export class Output {
  /** The exit status, for a command that prints a result and has failed all the same. */
  status = 0;

  constructor(readonly json: boolean) {}

  result(value: object, forPeople: () => string): void {
    process.stdout.write(`${this.json ? JSON.stringify(value) : forPeople()}\n`);
  }

  failure(code: string, message: string): void {
    if (this.json) process.stdout.write(`${JSON.stringify({ error: { code, message } })}\n`);
    else process.stderr.write(`${colors.red('Error:')} ${inert(message)}\n`);
  }

  suggestions(suggestions: Suggestion[], footnote = ''): void {
    this.result({ suggestions: suggestions.map(brief) }, () => renderSuggestions(suggestions) + footnote);
  }

  /** Prints the story's notices and problems on stderr. A problem that persists is printed once. */
  follow(story: Story): void {
    let lastProblem: string | undefined;
    story.on((event) => {
      if (event.type !== 'notice' && event.type !== 'problem') return;
      if (event.message === lastProblem) return;
      if (event.type === 'problem') lastProblem = event.message;
      process.stderr.write(
        `${colors.yellow(event.type === 'notice' ? 'Notice:' : 'Warning:')} ${inert(event.message)}\n`,
      );
    });
  }

  async withStory<T>(
    dir: string,
    activity: string | undefined,
    work: (story: Story) => Promise<T>,
  ): Promise<T> {
    const progress = this.json || activity === undefined ? undefined : new Progress(activity);
    let story: Story | undefined;
    try {
      story = await StoryConnection.open(dir, { watch: false });
      this.follow(story);
      if (progress) story.on(progress.follow);
      return await work(story);
    } finally {
      progress?.end();
      await story?.close();
    }
  }
}

export function brief({ id, file, author, reason, state }: Suggestion) {
  return { id, file, author, reason, state };
}
