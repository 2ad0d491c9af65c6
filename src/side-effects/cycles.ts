import { isStaticImport, type ModuleGraph } from './module-graph';

/**
 * Finds the groups of modules that import one another in a cycle, using Tarjan's algorithm for
 * strongly connected components.
 */
export function findImportCycles(graph: ModuleGraph): string[][] {
  const cycles: string[][] = [];
  const order = new Map<string, number>();
  const stack: string[] = [];
  const visit = (file: string): number => {
    const [index, depth] = [order.size, stack.length];
    let lowest = index;
    order.set(file, index);
    stack.push(file);
    for (const { target } of graph.get(file)?.edges.filter(isStaticImport) ?? []) {
      if (target) {
        lowest = Math.min(lowest, order.get(target) ?? visit(target));
      }
    }
    if (lowest === index) {
      const members = stack.splice(depth);
      members.forEach((member) => order.set(member, Infinity));
      cycles.push(members);
    }
    return lowest;
  };
  graph.forEach((_module, file) => order.has(file) || visit(file));
  return cycles.filter((members) => members.length > 1);
}
