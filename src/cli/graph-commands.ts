import { Option, type Command } from 'commander';
import type { Graph, GraphEdge, GraphNode } from '../lore/graph/graph';
import { jsonExport, saveExport } from '../story/graph/save-export';
import { storyCommand } from './arguments';
import type { Output } from './output';
import { colors, count, inertLine } from './terminal';

const COMPANIONS_SHOWN = 3;

export function addGraph(program: Command, output: Output): void {
  storyCommand(program, 'graph', 'show who and what is tied to whom')
    .option('--chapter <chapter>', 'the world as it stood at the end of this chapter')
    .option('--out <file>', 'write it to a JSON file')
    .option('--force', 'replace that file if it exists')
    .addOption(new Option('--overwrite').hideHelp().implies({ force: true }))
    .action(
      async (
        dir: string,
        { chapter, out, force = false }: { chapter?: string; out?: string; force?: boolean },
      ) => {
        const graph = await output.withStory(dir, 'Drawing the graph', (story) =>
          story.call('graph', { chapter }),
        );
        if (out === undefined) return output.result(graph, () => renderGraph(graph));
        await saveExport(dir, out, jsonExport(graph), force);
        const { nodes, edges, problems } = graph;
        output.result({ file: out, nodes: nodes.length, edges: edges.length, problems }, () =>
          [`Wrote ${sizeOf(graph)} to ${out}.`, ...problems].map(inertLine).join('\n'),
        );
      },
    );
}

function sizeOf({ nodes, edges }: Graph): string {
  return `${count(nodes.length, 'node')} and ${count(edges.length, 'edge')}`;
}

function renderGraph(graph: Graph): string {
  const names = new Map(graph.nodes.map(({ id, name }) => [id, name]));
  const edgesOf = new Map<string, GraphEdge[]>(graph.nodes.map(({ id }) => [id, []]));
  for (const edge of graph.edges) {
    edgesOf.get(edge.source)?.push(edge);
    if (edge.kind === 'scene') edgesOf.get(edge.target)?.push({ ...edge, target: edge.source });
  }
  const suggested = ({ suggestion }: GraphEdge | GraphNode) =>
    suggestion === undefined ? '' : ', suggested';
  const dates = ({ since, until }: GraphEdge) =>
    Object.entries({ from: since, until }).map(([word, chapter]) =>
      chapter === undefined ? '' : `, ${word} ${graph.chapters[chapter]?.label ?? 'a chapter to come'}`,
    );
  const describe = (node: GraphNode): string[] => {
    const edges = edgesOf.get(node.id) ?? [];
    const companions = edges
      .filter(({ kind }) => kind === 'scene')
      .sort((a, b) => b.weight - a.weight)
      .slice(0, COMPANIONS_SHOWN)
      .map(({ target, weight }) => `${names.get(target) ?? ''} (${weight})`);
    const lines = edges
      .filter(({ kind }) => kind !== 'scene')
      .map(
        (edge) => `${edge.label}: ${names.get(edge.target) ?? ''}${dates(edge).join('')}${suggested(edge)}`,
      );
    if (companions.length > 0) lines.push(`most scenes with: ${companions.join(', ')}`);
    const heading = `${colors.bold(inertLine(node.name))}  ${colors.dim(node.type + suggested(node))}`;
    return [heading, ...lines.map((line) => `    ${inertLine(line)}`)];
  };
  const total =
    graph.nodes.length > 0
      ? `\n${sizeOf(graph)}.`
      : 'The graph is empty. Run "loreloom scan" to find the story’s names.';
  const nodes = graph.nodes.toSorted((a, b) => b.mentions - a.mentions);
  return [...nodes.flatMap(describe), total, ...graph.problems.map(inertLine)].join('\n');
}
