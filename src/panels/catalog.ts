// A2UI's own schemas, applied to one message at a time.
import { z } from 'zod';
import { isRecord } from '../agents/tools/arguments';
import { quoted } from '../markdown/wording';
import { checkLimit, refuse } from './limits';
import type { A2uiMessage, Component, Properties } from './panel';

type Official = typeof import('@a2ui/web_core/v0_8');

/** The catalog says CheckBox. The package's schema says Checkbox, and lets any other name through unchecked. */
const SCHEMA_NAMES = new Map([['CheckBox', 'Checkbox']]);

/** The package's schema drops these, though the catalog or its samples have them. */
const UNLISTED = z.object({
  label: z
    .union([z.strictObject({ literalString: z.string() }), z.strictObject({ path: z.string() })])
    .optional()
    .catch(undefined),
  variant: z.enum(['checkbox', 'chips']).optional().catch(undefined),
});

const FILLER = { Divider: {} };

/** The components that `Catalog.read` has returned, which are never changed. */
const checked = new WeakSet<Component>();

export function kindOf({ component }: Component): [type: string, properties: Properties] {
  return Object.entries(component)[0] ?? ['', {}];
}

/** The ids that a component names as its children, a template's included. */
export function childIds(properties: Properties): string[] {
  const { child, children, tabItems = [], entryPointChild, contentChild } = properties;
  const single = [child, children?.template?.componentId, entryPointChild, contentChild];
  return [...(children?.explicitList ?? []), ...tabItems.map((tab) => tab.child), ...single].filter(
    (id) => id !== undefined,
  );
}

export function surfaceIdOf(message: A2uiMessage): string {
  return (Object.values(message)[0] as { surfaceId: string }).surfaceId;
}

export class Catalog {
  private readonly types: string[];

  private constructor(private readonly official: Official) {
    const { components } = official.Schemas.A2UIClientEventMessage.properties.surfaceUpdate.properties;
    this.types = Object.keys(components.items.properties.component.properties);
  }

  static async load(): Promise<Catalog> {
    return new Catalog(await import('@a2ui/web_core/v0_8'));
  }

  /** The message without the properties that the catalog lacks. `where` names it in a refusal. */
  read(given: unknown, where: string): A2uiMessage {
    // A number such as 1e999 would be stored as null.
    const raw: unknown = JSON.parse(JSON.stringify(given));
    const update = isRecord(raw) && isRecord(raw.surfaceUpdate) ? raw.surfaceUpdate : undefined;
    const listed = Array.isArray(update?.components) ? (update.components as unknown[]) : [];
    checkLimit('components', listed.length, `${where} has # components. Use a template, or show less.`);
    const named = listed.map((each) => this.named(each, where));
    if (update && named.length > 0)
      update.components = [...named.map(({ forSchema }) => forSchema), ...standIns(named)];

    const message = this.parse(raw, where, named);
    checkLimit(
      'idLength',
      surfaceIdOf(message).length,
      `${where}: the surfaceId has # characters. Shorten it.`,
    );
    if (!('surfaceUpdate' in message)) return message;
    const components = named.map(({ type, properties }, position) => {
      const component = message.surfaceUpdate.components[position] as Component;
      const more = type === 'DateTimeInput' || type === 'MultipleChoice' ? UNLISTED.parse(properties) : {};
      return { ...component, component: { [type]: { ...kindOf(component)[1], ...more } } };
    });
    for (const component of components) checked.add(component);
    return { surfaceUpdate: { ...message.surfaceUpdate, components } };
  }

  /** The same for components that may have come from the store. */
  recheck(surfaceId: string, components: Component[]): Component[] {
    if (components.every((component) => checked.has(component))) return components;
    const message = this.read({ surfaceUpdate: { surfaceId, components } }, `The panel ${quoted(surfaceId)}`);
    return 'surfaceUpdate' in message ? message.surfaceUpdate.components : [];
  }

  private parse(raw: unknown, where: string, named: Named[]): A2uiMessage {
    const result = this.official.A2uiMessageSchema.safeParse(raw);
    if (result.success) return result.data as A2uiMessage;
    const faults = result.error.issues.slice(0, 4).map(({ path, message }) => {
      const id = path[1] === 'components' ? named[Number(path[2])]?.id : undefined;
      const place = id === undefined ? path.join('.') : `component ${quoted(id)}, ${path.slice(3).join('.')}`;
      return `${place ? `${place}: ` : ''}${message.slice(0, 200).replace(/\.$/, '')}`;
    });
    return refuse(`${where} is not valid A2UI v0.8. ${faults.join('; ')}.`);
  }

  private named(given: unknown, where: string): Named {
    const entries = isRecord(given) && isRecord(given.component) ? Object.entries(given.component) : [];
    const [[type, properties] = []] = entries;
    if (!isRecord(given) || typeof given.id !== 'string' || type === undefined || entries.length > 1) {
      refuse(`${where}: each component must be {"id":"…","component":{"TYPE":{…}}}, with one type.`);
    }
    if (!this.types.includes(type)) {
      refuse(
        `${where}: ${quoted(given.id)} has the unknown type ${quoted(type)}. Use ${this.types.join(', ')}.`,
      );
    }
    const forSchema = { ...given, component: { [SCHEMA_NAMES.get(type) ?? type]: properties } };
    return { id: given.id, type, properties, forSchema };
  }
}

interface Named {
  id: string;
  type: string;
  properties: unknown;
  /** As the package's schema is to see it. */
  forSchema: unknown;
}

const REFERENCES = z.object({
  child: z.string().optional(),
  entryPointChild: z.string().optional(),
  contentChild: z.string().optional(),
  children: z
    .object({
      explicitList: z.array(z.string()).optional(),
      template: z.object({ componentId: z.string(), dataBinding: z.string() }).optional(),
    })
    .optional(),
  tabItems: z.array(z.object({ title: z.object({}), child: z.string() })).optional(),
});

/** The schema wants every child in its parent's message. The protocol does not, so the surface checks that later. */
function standIns(named: Named[]): Component[] {
  const wanted = new Set(
    named.flatMap(({ properties }) => childIds(REFERENCES.safeParse(properties).data ?? {})),
  );
  for (const { id } of named) wanted.delete(id);
  return [...wanted].map((id) => ({ id, component: FILLER }));
}
