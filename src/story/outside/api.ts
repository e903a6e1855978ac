export type OutsideTool = 'outline' | 'read' | 'search' | 'lore' | 'context' | 'check' | 'propose_edit';

/** Fingerprints of what an assistant has been shown, by file. They hold none of the text. */
export type Shown = Record<string, Record<string, string>>;

export interface OutsideCall {
  tool: OutsideTool;
  input?: Record<string, unknown>;
  /** What the assistant calls itself. */
  client: string;
  /** The person whose token it came with. */
  holder?: string;
  /** Every earlier result's `shown`, merged file by file. With it, replacing a section that has changed since is refused. */
  shown?: Shown;
}

export interface OutsideCommands {
  /** One tool call by an assistant that is not one of the story's agents. It calls no model and changes no text. */
  outsideTool: { input: OutsideCall; result: { text: string; shown: Shown } };
}
