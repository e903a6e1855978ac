const LONGEST = 12_000;

/** The rows after the first `skip` that fit one answer, and how to ask for the rest. Only those rows are written. */
export function pageOf<Row>(
  rows: readonly Row[],
  skip: number,
  most: number,
  write: (row: Row) => string,
): string[] {
  if (skip > 0 && skip >= rows.length) return [`[There are only ${rows.length}. Give a smaller "skip".]`];
  const lines: string[] = [];
  let size = 0;
  for (const row of rows.slice(skip, skip + most)) {
    if (size > LONGEST) break;
    const line = write(row);
    lines.push(line);
    size += line.length;
  }
  const next = skip + lines.length;
  return next < rows.length
    ? [...lines, `[${rows.length - next} more. Call again with "skip": ${next}.]`]
    : lines;
}
