// The checks that a kind of node draws on. Each takes `undefined` for a field that is absent or already at fault.
import { checkedReach } from '../../agents/context/focus';
import { isRecord } from '../../agents/tools/arguments';
import { LoreloomError } from '../../errors';
import { listed, quoted } from '../../markdown/wording';
import { PROVIDERS } from '../../models/host';
import { parseModel } from '../../models/model-name';
import type { AgentSettings } from '../definition';
import { chapterNamed } from '../kinds/chapters';
import { variablesIn } from '../variables';
import type { FileCheck } from './check';
import type { Fault, Path } from './json-text';
import { checkKind } from './kind-checks';
import { Order } from './order';
import { giverOf, variableProblem, type Level, type Salvaged, type Scope } from './scope';

export const MOST_NODES = 1000;
export const DEEPEST_NODE = 8;

/** A field of the node, or the way to something inside one. */
type Key = string | Path;

/** Meant as a variable, and yet it would reach the model as it stands. */
const MISSPELT = /\{\{\s*[\p{L}\p{N}][\p{L}\p{M}\p{N}_. -]{0,80}\}\}/gu;

const NOT_A_MODEL =
  `This is not a model. Write PROVIDER:NAME, such as ollama:llama3.2. The providers are ${PROVIDERS.join(', ')}. ` +
  'Keys and endpoints never come from the story folder.';

export class NodeCheck {
  constructor(
    readonly file: FileCheck,
    readonly path: Path,
    private readonly scope: Scope,
    private readonly around?: NodeCheck,
  ) {}

  get isAtTop(): boolean {
    return this.scope.length === 1;
  }

  problem(key: Key, message: string, more?: Pick<Fault, 'passage' | 'isKey'>): void {
    this.file.faults.push({ path: this.path.concat(key), message, ...more });
  }

  /** A `LoreloomError` from `work` becomes a problem. */
  async attempt<T>(key: Key, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
      this.problem(key, error.message);
      return undefined;
    }
  }

  /** Text that is filled in when this node starts. `own` are further variables, and `source` says where the text is. */
  text(key: Key, text: string | undefined, own: readonly string[] = [], source = ''): void {
    for (const { message, passage } of this.variableProblems(text ?? '', own))
      this.problem(key, source + message, { passage });
  }

  /** An agent that works in this node, and so within the horizon of the nearest node that sets one. */
  async agent(key: Key, name: string | undefined): Promise<void> {
    if (name !== undefined) await this.attempt(key, () => this.file.agent(name));
    const setter = this.lineage.find((each) => each.own.horizon !== undefined);
    for (const { message, passage } of this.variableProblems(setter?.own.horizon ?? '', []))
      setter?.problem('horizon', message, { passage });
  }

  /** Those of the node itself are checked for it. `at` is the way to others inside it. */
  async settings(at: Path, { model, horizon = '', critic }: AgentSettings): Promise<void> {
    if (model !== undefined && !isModel(model)) this.problem([...at, 'model'], NOT_A_MODEL);
    const isNamed = !/^\s*(?:none|cursor|)\s*$/i.test(horizon) && variablesIn(horizon).length === 0;
    if (isNamed)
      await this.attempt([...at, 'horizon'], async () => checkedReach(await this.file.book(), { horizon }));
    if (typeof critic === 'string') await this.attempt([...at, 'critic'], () => this.file.agent(critic));
  }

  /** Words that must name a chapter, unless they are blank or are only known once it runs. */
  async chapter(key: Key, words = ''): Promise<void> {
    if (words.trim() === '' || variablesIn(words).length > 0) return;
    await this.attempt(key, async () => chapterNamed(await this.file.book(), words.trim()));
  }

  /** The nodes inside, which run as their `dependsOn` allow. `given` are the variables that this node gives them. */
  async graph(key: string, items: readonly unknown[] = [], given: readonly string[] = []): Promise<void> {
    const order = new Order<Salvaged>(items.filter(isRecord));
    const checks = this.inside(key, items, (own) => {
      let before: Set<Salvaged> | undefined;
      const advice = (id: string) =>
        `Make ${quoted(own.id ?? 'this step')} wait for it: add "${id}" to its dependsOn.`;
      return { given, advice, before: () => (before ??= order.upstream(own)) };
    });
    for (const [own, check] of checks) {
      for (const [at, id] of (own.dependsOn ?? []).entries()) {
        if (order.find(id)) continue;
        const others = [...checks.keys()].flatMap((each) => (each === own ? [] : (each.id ?? [])));
        const choices = others.length > 0 ? `It can wait for ${listed(others, String)}.` : 'Remove that.';
        check.problem(
          ['dependsOn', at],
          `It waits for ${quoted(id)}, but no step beside it has that id. ${choices}`,
        );
      }
    }
    for (const ring of order.sorted().rings) {
      const names = [...ring, ...ring.slice(0, 1)].map(({ id }) => id).join(' → ');
      const message = `These steps wait for each other in a cycle, so none could start: ${names}. Remove one of the links.`;
      for (const node of ring.slice(0, 1)) checks.get(node)?.problem('dependsOn', message);
    }
    for (const [own, check] of checks) await check.run(own);
  }

  /** The nodes inside, which run one after another as written, or else all together. */
  async steps(
    key: string,
    items: readonly unknown[] | undefined,
    how: 'inOrder' | 'together',
  ): Promise<void> {
    const inOrder = how === 'inOrder';
    const checks = this.inside(key, items ?? [], (own, siblings) => ({
      given: [],
      before: () => new Set(inOrder ? siblings.slice(0, siblings.indexOf(own)) : []),
      advice: (id) =>
        inOrder ? `Move "${id}" above it.` : 'They run side by side, so put them in a sequence.',
    }));
    for (const [own, check] of checks) {
      if (own.dependsOn?.length)
        check.problem('dependsOn', `The step around this one decides when it runs. Remove "dependsOn".`);
      await check.run(own);
    }
  }

  private get lineage(): NodeCheck[] {
    return [this, ...(this.around?.lineage ?? [])];
  }

  private get own(): AgentSettings {
    return (this.scope[0]?.own ?? {}) as AgentSettings;
  }

  private variableProblems(text: string, own: readonly string[]) {
    const misspelt = [...text.matchAll(MISSPELT)].filter(([passage]) => variablesIn(passage).length === 0);
    const variables = variablesIn(text).filter(({ name }) => !own.includes(name));
    this.file.usesInput ||= variables.some(({ name }) => name === 'input');
    return [
      ...variables.flatMap((variable) => {
        const message = variableProblem(this.scope, variable);
        const passage = `{{${[variable.name, variable.field ?? []].flat().join('.')}}}`;
        return message === undefined ? [] : [{ message, passage }];
      }),
      ...misspelt.map(([passage]) => ({
        passage,
        message: `${passage} is not a variable. Write {{ID}} or {{ID.FIELD}}, with a step’s id and no spaces.`,
      })),
    ];
  }

  private inside(
    key: string,
    items: readonly unknown[],
    levelOf: (own: Salvaged, siblings: readonly Salvaged[]) => Omit<Level, 'own' | 'siblings'>,
  ): Map<Salvaged, NodeCheck> {
    const siblings: Salvaged[] = items.filter(isRecord);
    const checks = new Map<Salvaged, NodeCheck>();
    if (siblings.length > 0 && this.scope.length >= DEEPEST_NODE) {
      this.problem(
        key,
        `Steps can lie only ${DEEPEST_NODE} deep inside one another. Move these further out.`,
      );
      return checks;
    }
    if ((this.file.nodes += siblings.length) > MOST_NODES) {
      this.problem(key, `A workflow can have only ${MOST_NODES} steps. Split it in two.`);
      throw new TooMany();
    }
    for (const own of siblings) {
      const scope = [{ own, siblings, ...levelOf(own, siblings) }, ...this.scope];
      checks.set(own, new NodeCheck(this.file, [...this.path, key, items.indexOf(own)], scope, this));
    }
    return checks;
  }

  private async run(own: Salvaged): Promise<void> {
    const { id } = own;
    const siblings = this.scope[0]?.siblings ?? [];
    if (id !== undefined && siblings.find((each) => each.id === id) !== own)
      this.problem('id', `Two steps have the id ${quoted(id)}. Give this one another.`);
    else if ((id === 'input' || id === 'chapter') && giverOf(siblings, id) !== own)
      this.problem('id', `{{${id}}} already stands for the ${id} that you give. Choose another id.`);
    await this.settings([], this.own);
    await checkKind(own, this);
  }
}

/** Ends the check of a file that has too many nodes to go through. */
export class TooMany extends Error {}

function isModel(model: string): boolean {
  try {
    return !/^(?:https?:)?\/\//i.test(parseModel(model).name);
  } catch (error) {
    if (error instanceof LoreloomError) return false;
    throw error;
  }
}
