// A model's words for VS Code's chat, which renders Markdown. Emphasis, lists and quotations stay; nothing else does.

export interface Citation {
  file: string;
  /** Lines count from 1. */
  line: number;
  lastLine: number;
  /** As the model wrote it, brackets included. */
  written: string;
}

const CITATION = /\[([^[\]\n]+?\.(?:md|markdown)):([1-9]\d{0,6})(?:[-–]([1-9]\d{0,6}))?\]/gi;

/** An ending that the next piece could turn into a citation or a web address. */
const UNFINISHED = /(?:\[[^[\]\n]{0,300}|\b[a-z]{1,5}(?::\/?)?|w{1,3}|:\/?)$/i;

/** Escapes whatever could begin HTML, an image, a link, a formula or a code block. */
export function inertMarkdown(text: string): string {
  return text.replace(/[\\[\]<`~$@&]|:(?=\/\/)|(?<=www)\./gi, '\\$&');
}

/** Turns text that arrives in pieces into inert Markdown and citations, wherever the pieces break. */
export class ChatText {
  private held = '';

  write(delta: string): (string | Citation)[] {
    const text = this.held + delta;
    const end = UNFINISHED.exec(text)?.index ?? text.length;
    this.held = text.slice(end);
    return partsOf(text.slice(0, end));
  }

  end(): (string | Citation)[] {
    const text = this.held;
    this.held = '';
    return partsOf(text);
  }
}

function partsOf(text: string): (string | Citation)[] {
  const parts: (string | Citation)[] = [];
  let done = 0;
  for (const { 0: written, 1: file = '', 2: line, 3: lastLine = line, index } of text.matchAll(CITATION)) {
    parts.push(inertMarkdown(text.slice(done, index)));
    parts.push({ file, line: Number(line), lastLine: Math.max(Number(line), Number(lastLine)), written });
    done = index + written.length;
  }
  return [...parts, inertMarkdown(text.slice(done))].filter((part) => part !== '');
}
