// What one call does to a conversation's panels. Nothing here stores anything, so a refusal leaves no trace.
import { listed, quoted } from '../markdown/wording';
import { strandedFields } from './action';
import { panelPrompt, readCall, readCallSoFar, unlessRefused } from './calls';
import type { Catalog } from './catalog';
import { fieldsIn } from './fields';
import { layOut, type Layout } from './layout';
import { bytesOf, checkLimit, refuse } from './limits';
import type { A2uiMessage } from './panel';
import { readable } from './readable';
import type { Kept, KeptPanel } from './shelf';
import { applyMessages, checkReferences, checkShape, forRelay, type Surface } from './surface';

const MOST_CHOICES = 8;

type Artist = Pick<KeptPanel, 'agent' | 'run' | 'turn'>;
type Touched = Map<string, Surface | undefined>;
type Shown = { id: string; layout: Layout }[];

export interface Drawn {
  kept: Kept;
  outcome: Omit<NonNullable<Kept['last']>, 'receipt'>;
  messages: A2uiMessage[];
  text: string;
}

const layouts = new WeakMap<Surface, Layout | undefined>();

/** Throws if the surface breaks a rule. A surface is never changed once it has been laid out. */
export function layoutOf(surface: Surface, catalog: Catalog): Layout | undefined {
  if (!layouts.has(surface)) {
    const sound = { ...surface, components: catalog.recheck(surface.id, surface.components) };
    checkShape(sound);
    layouts.set(surface, layOut(sound));
  }
  return layouts.get(surface);
}

export function draw(
  before: Kept,
  tool: string,
  input: Record<string, unknown>,
  by: Artist,
  catalog: Catalog,
): Drawn {
  const { messages, wait } = readCall(tool, input, settingOf(before, catalog));
  if (messages.length === 0) refuse('"lines" holds no message.');
  const touched = applyMessages(finder(before), messages);
  const kept = changed(before, touched, by);
  const shown = [...touched].flatMap(([id, surface]) => {
    if (surface) checkReferences(surface);
    const layout = surface && layoutOf(surface, catalog);
    return layout ? { id, layout } : [];
  });
  const text = shown.map(({ layout }) => readable(layout)).join('\n\n');
  const question = wait ? questionOf(shown, touched, text) : undefined;
  return {
    kept,
    outcome: { output: reportOn(touched, shown, wait), question },
    messages: structuredClone(forRelay(messages, touched)),
    text,
  };
}

/** The panels with the sound beginning of a call laid over them. */
export function sketch(before: Kept, tool: string, input: string, by: Artist, catalog: Catalog): Kept {
  const attempt = () => {
    const touched = applyMessages(finder(before), readCallSoFar(tool, input, settingOf(before, catalog)));
    for (const [id, surface] of touched) {
      // `beginRendering` usually comes last.
      if (surface)
        surface.root ??= (surface.components.find((each) => each.id === 'root') ?? surface.components[0])?.id;
      // A panel stays as it is until there is something to take its place.
      if (!surface || !layoutOf(surface, catalog)) touched.delete(id);
    }
    return changed(before, touched, by);
  };
  return unlessRefused(attempt) ?? before;
}

function settingOf({ panels, revision }: Kept, catalog: Catalog) {
  return { catalog, surfaces: panels.map(({ surface }) => surface), revision: revision + 1 };
}

function finder({ panels }: Kept) {
  return (id: string) => panels.find(({ surface }) => surface.id === id)?.surface;
}

function changed(before: Kept, touched: Touched, by: Artist): Kept {
  const revision = before.revision + 1;
  const others = before.panels.filter(({ surface }) => !touched.has(surface.id));
  const panels = [
    ...others,
    ...[...touched.values()].flatMap((surface) => (surface ? { ...by, surface, revision } : [])),
  ];
  const instead =
    `Replace or remove an old one: ${listed(others, ({ surface }) => quoted(surface.id))}.`.replaceAll(
      '#',
      '',
    );
  checkLimit('panels', panels.length, `The conversation would have # panels. ${instead}`);
  // Removing is always allowed, even when the writer's entries have taken the panels over the limit.
  if (panels.length > others.length)
    checkLimit(
      'conversationBytes',
      bytesOf(panels),
      `The conversation's panels would take # bytes. ${instead}`,
    );
  return { revision, panels };
}

function strandedIn(shown: Shown): string | undefined {
  const fields = shown.flatMap(({ layout }) => strandedFields(layout));
  return fields.length > 0
    ? panelPrompt('stranded', { fields: listed(fields, ({ label }) => quoted(label)) })
    : undefined;
}

/** Undefined if there is nothing for the writer to press. */
function questionOf(shown: Shown, touched: Touched, text: string): Drawn['outcome']['question'] {
  const unbegun = [...touched.values()].find((surface) => surface && surface.root === undefined);
  if (unbegun) refuse(panelPrompt('unbegun', { id: quoted(unbegun.id) }));
  const stranded = strandedIn(shown);
  if (stranded) refuse(stranded);
  const asking = shown.filter(({ layout }) => layout.buttons.size > 0);
  if (asking.length === 0) return undefined;
  // A choice is answered in words, which could not carry a form's entries.
  const titles = asking.flatMap(({ layout }) =>
    [...layout.buttons.values()].map(({ part }) => part.title ?? ''),
  );
  const isPlain = asking.every(({ layout }) => fieldsIn(layout.root).length === 0);
  const areOffered = isPlain && titles.length <= MOST_CHOICES && new Set(titles).size === titles.length;
  return { text, choices: areOffered ? titles : [], panels: asking.map(({ id }) => id) };
}

function reportOn(touched: Touched, shown: Shown, wait: boolean): string {
  const lines = [...touched].map(([id, surface]) =>
    panelPrompt(!surface ? 'removed' : surface.root === undefined ? 'unbegun' : 'shown', { id: quoted(id) }),
  );
  const hasButtons = shown.some(({ layout }) => layout.buttons.size > 0);
  const next = hasButtons ? panelPrompt('later') : wait ? panelPrompt('no buttons') : undefined;
  return [...lines, strandedIn(shown), next].filter((line) => line !== undefined).join('\n');
}
