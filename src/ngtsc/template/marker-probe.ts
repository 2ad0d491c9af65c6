import type { Content, TemplateNode } from '../../model/template-nodes';
import { getTemplateChildren } from '../../model/template-walk';
import type { GeneratedCode } from './generated-code';

/**
 * Detects whether Angular still writes span markers in the format that we read. If it did not, no
 * expression would have a type, and the checks that need types would report nothing.
 */
export class MarkerProbe {
  private state: 'untested' | 'readable' | 'unreadable' = 'untested';

  /** Looks up a template's reads in its generated code. One match proves the markers readable. */
  test(code: GeneratedCode | undefined, roots: readonly Content[]): void {
    const nodes: TemplateNode[] = [...roots];
    for (let node; this.state !== 'readable' && (node = nodes.pop());) {
      if (
        node.kind === 'read' &&
        node.operands.length === 0 &&
        !/^\$(event|any)$/.test(node.name)
      ) {
        const generated = code?.findNodeAt(node.nameSpan) ?? code?.findNodeAt(node);
        this.state = generated ? 'readable' : 'unreadable';
      }
      // Without strictTemplates, Angular generates no code for embedded views.
      const isView =
        node.kind === 'block' || (node.kind === 'element' && node.name === 'ng-template');
      getTemplateChildren(node).forEach((child) => isView || nodes.push(child));
    }
  }

  get hasFailed(): boolean {
    return this.state === 'unreadable';
  }
}
