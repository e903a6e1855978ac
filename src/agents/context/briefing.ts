// What every agent is told of the story with each request, within its budget.
import briefingText from '../../../media/prompts/briefing.md';
import type { AssembledContext, DroppedItem } from '../../knowledge/context/api';
import { fit, type Kind, type Piece } from '../../knowledge/context/fit';
import { clipTokens, countTokens } from '../../knowledge/context/tokens';
import type { Book } from '../../lore/book';
import { clipLine } from './excerpt';
import { budgetOf } from './focus';
import { lorePieces } from './lore-pieces';
import { unreadable } from './reading';
import { situationOf } from './situation';
import { outlinePieces, passagePieces, standingPiece, summaryPieces } from './story-pieces';
import type { StoryView } from './story-view';
import { templatesIn } from './template';
import { nextTurn } from './turns';
import { withheldItems } from './withheld-items';

const prompt = templatesIn(briefingText);

const ORDER: Kind[] = ['memory', 'themes', 'outline', 'summary', 'passage', 'relation', 'lore'];
/** Of the budget, for the list of what did not fit. */
const DROPPED_SHARE = 0.04;
const LEAST_FOR_DROPPED = 50;
/** The blank lines between the parts. */
const GAPS = 6;

function horizonLabel({ chapters }: Book, position: number): string {
  const chapter = chapters.findLast((each) => each.position <= position);
  if (!chapter) return 'the start of the book';
  return `${chapter.position < position ? 'a chapter after ' : ''}${clipLine(chapter.label, 100)}`;
}

function droppedNote(dropped: readonly DroppedItem[], tokens: number): string {
  const room = tokens - countTokens(prompt('dropped'));
  const names = [
    ...new Set(dropped.filter(({ kind }) => kind !== 'summary').map(({ name }) => clipLine(name, 80))),
  ];
  if (dropped.some(({ kind }) => kind === 'summary')) names.unshift('the chapters in full');
  return names.length === 0 ? '' : prompt('dropped', { names: clipTokens(names.join('; '), room) });
}

export async function briefingOf(view: StoryView): Promise<Omit<AssembledContext, 'tokens'>> {
  const budget = budgetOf(view.agent, view.focus);
  await nextTurn();
  const situation = await situationOf(view);
  const { book, problems } = situation;
  const { horizon: position, filter } = view.withholding?.bounds ?? {};
  const horizon = position === undefined ? undefined : horizonLabel(book, position);
  await nextTurn();
  const { cast, circle } = lorePieces(situation);
  const pieces: Piece[] = [
    ...standingPiece('memory', situation.memory),
    ...cast,
    ...outlinePieces(situation),
    ...standingPiece('themes', situation.themes),
    ...summaryPieces(situation, budget),
    ...circle,
    ...(await passagePieces(
      situation,
      [...cast, ...circle].map(({ item }) => item.name),
    )),
  ];

  const forDropped = Math.max(LEAST_FOR_DROPPED, Math.floor(budget * DROPPED_SHARE));
  const free = budget - (view.focus?.spent ?? 0) - forDropped - GAPS;
  const notices = [
    horizon && prompt('horizon', { chapter: horizon }),
    filter && prompt('filter'),
    ...unreadable(problems),
  ];
  const preface = free > 0 ? clipTokens(notices.filter(Boolean).join('\n\n'), free / 3) : '';
  await nextTurn();
  const tellings = fit(pieces, free - countTokens(preface), (kind) => prompt(kind));
  const dropped = pieces.flatMap(
    (piece): DroppedItem[] =>
      tellings.get(piece)?.dropped ?? [
        { ...piece.item, reason: 'budget', why: `No room. ${piece.item.why}` },
      ],
  );
  const sections = ORDER.flatMap((kind) => {
    const texts = pieces.flatMap((piece) =>
      piece.item.kind === kind ? (tellings.get(piece)?.text ?? []) : [],
    );
    return texts.length > 0 ? [prompt(kind), ...texts] : [];
  });
  return {
    text: [preface, ...sections, free > 0 ? droppedNote(dropped, forDropped) : '']
      .filter((part) => part !== '')
      .join('\n\n'),
    included: pieces.flatMap((piece) => tellings.get(piece)?.included ?? []),
    dropped: [...dropped, ...(await withheldItems(situation))],
    budget,
    ...(horizon !== undefined && { horizon }),
  };
}
