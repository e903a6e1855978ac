import type { Frame, Page } from 'playwright-core';
import type { Graph } from '../../src/lore/graph/graph';

export const DRAFT = `# Salt

## Chapter 1

Elena left Saltmarsh at dawn.

Mara would not go, and Elena did not ask twice.

## Chapter 2

Oren kept the ferry for the Tide Guild. Elena paid him.

***

Mara waited in Saltmarsh.

## Chapter 3

Elena found the Bell. Oren drowned.

Then Elena told Mara, and Zoë wrote it down.
`;

export const LORE = `# Lore

## Characters

### Elena Voss

- Aliases: Elena
- Eyes: green %%Private: contact lenses.%%
- Sister of: [[Mara]]
- Home: Saltmarsh; the road (from: Chapter 2)

<!-- Private: she loves [[Oren]]. -->

### Mara

### Oren

- Status: alive; dead (from: Chapter 3)
- Member of: [[Tide Guild]] (from: Chapter 2)

He dreams of [[The Bell]].

### Zoë

## Places

### Saltmarsh

### The Far Shore

## Factions

### Tide Guild

## Items

### The Bell
`;

export function stateOf(graph: Graph, spots = {}) {
  return { type: 'state', state: { phase: 'ready', content: { ...graph, story: 'story', spots } } };
}

/** A seeded story whose entries keep to twenty circles, each with a few leading names. Half state a relation. */
export function crowdedStory(count: number): { draft: string; lore: string } {
  let seed = 7;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const syllables = 'ba ren ki mor tha lu ven os dri al sun ec pha'.split(' ');
  const names = Array.from({ length: count }, (_, at) =>
    [at, at / 13, at / 169]
      .map((part) => syllables[Math.floor(part) % 13])
      .join('')
      .replace(/^./, (letter) => letter.toUpperCase()),
  );
  const inCircle = (circle: number) => names[circle + 20 * Math.floor((count / 20) * random() ** 3)];
  const groups = ['Characters', 'Characters', 'Places', 'Characters', 'Items', 'Factions', 'Events'];
  const entries = names.map((name, at) => {
    const relation = random() < 0.5 ? `- Ally of: [[${inCircle(at % 20)}]]\n\n` : '';
    return { group: groups[at % 7], text: `### ${name}\n\n${relation}` };
  });
  const scenes = Array.from({ length: 600 }, (_, at) => {
    const circle = at % 20;
    const newcomers = names.filter((_, own) => own % 600 === at);
    const cast = [
      ...newcomers,
      ...Array.from({ length: 14 }, () => inCircle(circle)),
      names[Math.floor(random() * 20)],
    ];
    return `${at % 3 === 0 ? `## Chapter ${at / 3 + 1}` : '***'}\n\n${cast.map((name) => `${name} came.`).join(' ')}\n\n`;
  });
  const under = (title: string) =>
    entries.flatMap(({ group, text }) => (group === title ? text : [])).join('');
  return {
    draft: scenes.join(''),
    lore: [...new Set(groups)].map((title) => `## ${title}\n\n${under(title)}`).join(''),
  };
}

/** What is on the canvas, read from cytoscape once it has all been drawn. Each node's place is in pixels of the page. */
export async function canvasOf(view: Page | Frame, layer = 'whole') {
  await view.locator('.map[aria-busy="false"]').waitFor();
  return view.locator(`.map-${layer}`).evaluate(({ _cyreg: { cy } }: never) => ({
    zoom: cy.zoom(),
    places: Object.fromEntries(
      cy
        .nodes()
        .map((node) => [
          node.id(),
          [
            node.renderedPosition('x'),
            node.renderedPosition('y') + cy.container().getBoundingClientRect().top,
          ].map(Math.round),
        ]),
    ),
    dashed: [
      ...cy.nodes().filter((node) => node.style('border-style') === 'dashed'),
      ...cy.edges().filter((edge) => edge.style('line-style') === 'dashed'),
    ].map((each) => each.id()),
    lines: cy.edges().map((edge) => edge.id()),
  }));
}
