import type * as ts from 'typescript';
import type { Report, SourceContext, Visitor } from '../../model/check';
import { descendantsOf } from '../../model/template-walk';
import { getDeclarationName } from '../../ngtsc/syntax';
import { askModel } from '../built-in-tools';
import type { InjectionProblem } from './problems';
import { summarizeSource } from './source-summary';
import { describeTag } from './template-outline';

/**
 * Creates a visitor that reports one kind of the problems that the model of the injectors has found.
 *
 * @param accepts Can reject a problem by the token's node.
 */
export function reportInjectionProblems(
  kind: InjectionProblem['kind'],
  accepts: (token: ts.Node, context: SourceContext) => boolean = () => true,
): Required<Pick<Visitor, 'source' | 'template'>> {
  const list = ({ fileName }: ts.SourceFile, context: SourceContext): InjectionProblem[] =>
    askModel(context, 'listInjectionProblems', fileName).filter((item) => item.kind === kind);
  const report = (at: Report['at'] | undefined, message: string, context: SourceContext): void =>
    at && context.report({ at, message, isLikelyBug: true });
  return {
    source(node, context) {
      const { ts } = context;
      for (const { place, message } of ts.isSourceFile(node) ? list(node, context) : []) {
        const token =
          place.site === undefined
            ? undefined
            : summarizeSource(ts, node as ts.SourceFile).sites[place.site];
        report(token && accepts(token, context) ? token : undefined, message, context);
      }
    },
    template(context) {
      const { component, roots } = context;
      for (const { place, message } of list(component.getSourceFile(), context)) {
        const nodes = place.component === getDeclarationName(component) ? descendantsOf(roots) : [];
        const [at] = nodes.flatMap((node) =>
          node.kind === 'element' && describeTag(node) === place.tag
            ? node.startTag
            : node.kind === 'pipe' && node.name === place.pipe
              ? node.nameSpan
              : [],
        );
        report(at, message, context);
      }
    },
  };
}
