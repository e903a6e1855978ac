import { describe, expect, it } from 'vitest';
import { acceptAll, addEntry, entriesOf, reasons, survey } from './story';

const DRAFT = 'Anna Grey smiled. "Go," said Anna. Anna\'s eyes were green.';
const scanned = async (lore: string) => acceptAll(lore, await survey(DRAFT, { entries: entriesOf(lore) }));

describe('aliases', () => {
  it('are extended in place among other fields on one line', async () => {
    const lore = '## Characters\n\n### Anna Grey\n\n**Aliases:** Nan | **Eyes:** brown | **Age:** 3\n';
    expect(await scanned(lore)).toBe(lore.replace('Nan', 'Nan, Anna'));
  });

  const entry = (aliases: string) =>
    `## Characters\n\n### Anna Grey\n\n- Aliases: ${aliases}\n- Eyes: green\n`;

  it.each(['none so far.', 'none', 'TBD', '—', '?', 'Nan.', 'her mother calls her Nan'])(
    'are not added to %j',
    async (value) => expect(await scanned(entry(value))).toBe(entry(value)),
  );

  it.each(['the old girl', 'Nan (by her mother)', 'Grey Jr.', '“Nan”, [[The Warden]]'])(
    'are added to %j',
    async (value) => expect(await scanned(entry(value))).toBe(entry(`${value}, Anna`)),
  );
});

describe('entries without headings', () => {
  it.each([
    '## Characters\n\n- **Anna Grey**: my heroine\n',
    '# My Book\n\n## People\n\n- **Anna Grey:** my heroine\n',
    '## Cast\n\n1. Anna Grey — my heroine\n',
    '## Characters\n\n- Anna Grey\n- Nobody else matters yet.\n- Note: ages are rough\n- %%Tom Hill%%\n',
    '## Characters\n\n### Main characters\n\n* [[Anna Grey]] is my heroine\n',
    '## People\n\n| Name | Role |\n| - | - |\n| **Anna Grey** | heroine |\n',
    '## People\n\n| Age | Name | Role |\n| - | - | - |\n| 3 | Anna Grey | heroine |\n',
  ])('are known in %j', async (lore) => {
    const entries = entriesOf(lore);
    expect(entries.map(({ name, type }) => [name, type])).toEqual([['Anna Grey', 'character']]);
    expect(reasons(await survey(DRAFT, { entries }))).toEqual([]);
    expect(addEntry(lore, 'character', '### Anna Grey')).toBe(lore);
  });

  it('have the fields nested under them or in their row', () => {
    const lore =
      '## Characters\n\n- **Anna**: heroine\n  - Aliases: Nan\n  - Eyes: green\n- **Tom**: hero\n\n' +
      '| Name | Aliases | Eyes |\n| - | - | - |\n| Zed | Z | grey |\n';
    expect(entriesOf(lore).map(({ name, aliases, fields }) => [name, aliases, fields])).toEqual([
      ['Anna', ['Nan'], { Eyes: 'green' }],
      ['Tom', [], {}],
      ['Zed', ['Z'], { Eyes: 'grey' }],
    ]);
  });

  it.each([
    ['## Magic\n\n- **Cost**: blood\n', 'Magic'],
    ['## Guilds\n\n- Leader: Tom\n- **Seat**: Oss\n', 'Guilds'],
  ])('are not the fields in %j', (lore, name) => {
    expect(entriesOf(lore).map((entry) => entry.name)).toEqual([name]);
  });
});
