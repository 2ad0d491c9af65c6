import type { Content, TemplateNode } from '../../model/template-nodes';
import { childrenOf } from '../../model/template-walk';
import type { GeneratedCode } from './generated-code';

/**
 * Tells whether Angular still marks its generated code as we read it. If not, no expression would
 * have a type, and the checks that need one would be silent.
 */
export class MarkProbe {
  private state: 'untested' | 'readable' | 'unreadable' = 'untested';

  /** One expression that is found proves the marks. */
  test(code: GeneratedCode | undefined, roots: readonly Content[]): void {
    const nodes: TemplateNode[] = [...roots];
    for (let node; this.state !== 'readable' && (node = nodes.pop());) {
      if (node.kind === 'read' && node.operands.length === 0 && node.name !== '$event') {
        const generated = code?.nodeAt(node.nameSpan) ?? code?.nodeAt(node);
        this.state = generated ? 'readable' : 'unreadable';
      }
      // Without strictTemplates, Angular generates no code for embedded views.
      const isView =
        node.kind === 'block' || (node.kind === 'element' && node.name === 'ng-template');
      childrenOf(node).forEach((child) => isView || nodes.push(child));
    }
  }

  get hasFailed(): boolean {
    return this.state === 'unreadable';
  }
}
