// What waits for what, among the nodes of one list.

type Waiting = Partial<{ id: string; dependsOn: string[] }>;

export class Order<Node extends Waiting> {
  private readonly byId: Map<string | undefined, Node>;
  private readonly links: Map<Node, Node[]>;

  constructor(private readonly nodes: readonly Node[]) {
    this.byId = new Map(nodes.toReversed().map((node) => [node.id, node]));
    this.links = new Map(
      nodes.map((node) => [node, [...new Set(node.dependsOn)].flatMap((id) => this.byId.get(id) ?? [])]),
    );
  }

  /** The first node with that id. */
  find(id: string): Node | undefined {
    return this.byId.get(id);
  }

  /** All that the node waits for, directly or not. */
  upstream(node: Node): Set<Node> {
    const found = new Set(this.direct(node));
    for (const each of found) for (const earlier of this.direct(each)) found.add(earlier);
    return found;
  }

  /** Each node after those that it waits for, and else as written. In a ring, each waits for the next. */
  sorted(): { nodes: Node[]; rings: Node[][] } {
    const [done, rings, trail] = [new Set<Node>(), [] as Node[][], [] as Node[]];
    const visit = (node: Node): void => {
      if (done.has(node)) return;
      const at = trail.indexOf(node);
      if (at >= 0) return void rings.push(trail.slice(at));
      trail.push(node);
      this.direct(node).forEach(visit);
      trail.pop();
      done.add(node);
    };
    this.nodes.forEach(visit);
    return { nodes: [...done], rings };
  }

  private direct(node: Node): Node[] {
    return this.links.get(node) ?? [];
  }
}
