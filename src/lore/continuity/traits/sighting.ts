import type { Entry } from '../../entry';
import type { Person } from '../reading/cast';
import type { Paragraph } from '../reading/paragraphs';
import type { Claim } from './claims';
import type { Look } from './looks';
import type { LoreLook } from './lore-looks';

/** A claim about a known person, told as a fact of the story's present. */
export interface Sighting extends Claim {
  paragraph: Paragraph;
  person: Person;
  name: string;
  entry: Entry | undefined;
}

/** What a sighting is held against: the lore, or else an earlier sighting. */
export interface Standard {
  look: Look;
  /** The order of the last paragraph at which it is known to have held. */
  order: number;
  lore?: LoreLook;
  sighting?: Sighting;
}
