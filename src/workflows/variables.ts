// The `{{name}}` and `{{name.field}}` in a workflow's prompts. The webview uses this too, so it imports nothing.

const VARIABLE = /\{\{\s*([\p{L}\p{M}\p{N}_-]+)(?:\.([\p{L}\p{M}\p{N}_-]+))?\s*\}\}/gu;

export interface Variable {
  name: string;
  field?: string;
}

export function variablesIn(text: string): Variable[] {
  return [...text.matchAll(VARIABLE)].map(([, name = '', field]) => ({ name, field }));
}

/** A value is put in as it is, so braces in what a model wrote stay text. */
export function withValues(text: string, valueOf: (variable: Variable) => string): string {
  return text.replace(VARIABLE, (_, name: string, field?: string) => valueOf({ name, field }));
}
