import { z } from 'zod';
import { listAgents } from '../../agents/definitions/load';
import { toolSwitches } from '../../agents/tools/switches';
import { definePart } from '../../config/part';
import { readSettings } from '../../config/yaml-settings';
import { lineStart } from '../../markdown/lines';
import { frontMatterEnd } from '../../markdown/parse';
import { endpointOf } from '../../models/endpoint';
import { PROVIDERS } from '../../models/host';
import { parseModel } from '../../models/model-name';
import { listWorkflows } from '../../workflows/files/load';
import { writtenChapters } from '../../workflows/kinds/chapters';
import type { StoryParts } from '../command-table';
import { markdownFilesOf } from '../layout';
import { CONFIG } from '../vault';
import { folderOf } from '../workflows/file-commands';
import type { CheckupItem } from './api';
import { note, ok, problem, type Check } from './check';

const ANY = { schema: z.unknown(), expects: 'anything' };

/** A wiki link reads as a list in a list. */
const isPaths = (value: unknown): boolean => [value].flat(20).every((path) => typeof path !== 'object');
const MANUSCRIPT = {
  schema: z.unknown().refine(isPaths, 'it holds keys'),
  expects: 'a note or a folder, or a list of them',
};

/** All that a story folder may set. The others are Obsidian's own properties. */
const STORY = definePart({
  key: '',
  settings: { manuscript: MANUSCRIPT, tags: ANY, aliases: ANY, cssclasses: ANY },
});

async function storySettings({ agents }: StoryParts): Promise<CheckupItem[]> {
  const source = await agents.story.readOptional(CONFIG);
  const end = source && frontMatterEnd(source.index.text);
  if (!source || end === undefined) return [];
  const { file, index } = source;
  const { problems } = readSettings(file, index.text.slice(0, lineStart(index.text, end)), [STORY]);
  const why = 'Models, keys, addresses and programs are set in your own settings, never in a story folder.';
  return problems.length > 0 ? problems.map((each) => problem(file, `${each} ${why}`)) : [ok(file)];
}

export const STORY_CHECK: Check = {
  title: 'Story',
  async run(parts) {
    const { documents, books } = parts;
    const files = markdownFilesOf(documents.root);
    const unreadable: CheckupItem[] = [];
    for (const file of files)
      await documents.open(file).catch((error: unknown) => unreadable.push(problem(file, error)));
    if (unreadable.length > 0) return unreadable;
    const book = await books.read();
    const counts = `Markdown files: ${files.length}; chapters: ${writtenChapters(book).length}; entries: ${book.entries.length}`;
    return [ok(documents.root, counts), ...(await storySettings(parts))];
  },
};

export const MODELS_CHECK: Check = {
  title: 'Models',
  async run({ host }) {
    const providers = note(
      'Providers',
      PROVIDERS.filter((each) => each !== 'vscode' || host.editorModel !== undefined).join(', '),
    );
    const model = host.defaultModel();
    if (model === undefined)
      return [note('No default model', `Agents need one. ${host.setupHint}`), providers];
    const { provider } = parseModel(model);
    endpointOf(provider, await host.credentials(provider), model, host.setupHint);
    return [
      ok(model, 'The default. It has the key or address that it needs, and was not called.'),
      providers,
    ];
  },
};

export const AGENTS_CHECK: Check = {
  title: 'Agents',
  run: async ({ agents }) =>
    (await listAgents(agents.story)).map((agent) =>
      agent.problem === undefined ? ok(agent.name, agent.file) : problem(agent.name, agent.problem),
    ),
};

export const TOOLS_CHECK: Check = {
  title: 'Tools',
  async run({ agents }) {
    const switches = await toolSwitches(agents.story);
    return [
      ...(switches.problem === undefined ? [] : [problem('TOOLS.json', switches.problem)]),
      ...switches.tools.map(({ name, enabled }) => (enabled ? ok(name) : note(name, 'Switched off'))),
    ];
  },
};

export const WORKFLOWS_CHECK: Check = {
  title: 'Workflows',
  run: async (parts) =>
    (await listWorkflows(folderOf(parts))).map(({ name, file, isShipped, problems: [first] }) =>
      first
        ? problem(name, `${file}, line ${first.line}: ${first.message}`)
        : ok(name, isShipped ? '' : file),
    ),
};
