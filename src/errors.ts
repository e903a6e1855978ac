export type ErrorCode =
  | 'not_found'
  | 'ambiguous'
  | 'breaks_structure'
  | 'placeholder'
  | 'stale'
  | 'forbidden'
  | 'too_large'
  | 'invalid'
  /** The disk, the store or the story's owner failed; the request itself was sound. */
  | 'unavailable';

/** A failure whose message is fit to show a writer: what happened, in which file, and what to do next. */
export class LoreloomError extends Error {
  override readonly name = 'LoreloomError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Runs `work`, and names `file` in any failure from code that sees only text. */
export function inFile<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    throw new LoreloomError(error.code, `${file}: ${error.message}`, { cause: error });
  }
}
