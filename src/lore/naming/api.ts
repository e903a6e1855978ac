// What the editor is told of names, and what a rename proposes. Types only.

/** A stretch of a file, in offsets of its text with LF line ends, and the words around it. */
export interface Excerpt {
  file: string;
  from: number;
  to: number;
  line: number;
  /** Set in the manuscript. */
  chapter?: string;
  lead: string;
  text: string;
  trail: string;
}

/** One of an entry's names, and what it would become. */
export interface NameForm {
  from: string;
  to: string;
}

export interface RenamePlace extends Excerpt {
  /** `FILE:LINE:COLUMN`. */
  id: string;
  /** Its position in `forms`. */
  form: number;
  /** What replaces `text`. */
  with: string;
  /** Why it may not mean this entry. Such a place is left out unless it is chosen. */
  doubt?: string;
  /** It gives the entry this name or links to it by this name, so it changes if any place of its form does. */
  required?: boolean;
  /** It quotes the place with this id, and changes exactly if that one does. */
  follows?: string;
  /** It is the name of a note's file, so `text` and `with` are paths. */
  isFile?: boolean;
}

/** A note that takes another file name. */
export interface NoteMove {
  from: string;
  to: string;
}

export interface RenamePlan {
  /** The entry's name before the rename. */
  entry: string;
  /** The one that was asked for comes first. */
  forms: NameForm[];
  places: RenamePlace[];

  warnings: string[];
}
