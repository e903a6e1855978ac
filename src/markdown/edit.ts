export type FrontMatterValue =
  string | number | boolean | null | FrontMatterValue[] | { [key: string]: FrontMatterValue };

/**
 * One edit operation. `section` lists heading texts, outermost first; it may skip levels, and `[]` is the whole
 * file. `find` must match once, ignoring quote style, line wraps and Unicode normal form.
 */
export type Edit = { file?: string } & (
  | { op: 'replaceText'; find: string; with: string; section?: string[] }
  | { op: 'insertAfter'; find: string; markdown: string; section?: string[] }
  | { op: 'appendToSection'; section: string[]; markdown: string }
  | { op: 'replaceSection'; section: string[]; markdown: string }
  | { op: 'renameHeading'; section: string[]; to: string }
  | { op: 'removeSection'; section: string[] }
  | { op: 'moveSection'; section: string[]; after: string[] }
  | { op: 'setField'; section: string[]; key: string; value: string }
  | { op: 'appendTableRow'; cells: string[]; section?: string[] }
  | { op: 'setTask'; find: string; done: boolean; section?: string[] }
  | { op: 'setFrontMatter'; key: string; value: FrontMatterValue }
);

export type EditOf<Op extends Edit['op']> = Extract<Edit, { op: Op }>;
