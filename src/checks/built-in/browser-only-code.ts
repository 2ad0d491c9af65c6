import type * as ts from 'typescript';
import { askModel, getBuiltInTools } from '../../analysis/built-in-tools';
import { getDeclarationId } from '../../analysis/routes/reader';
import {
  followCode,
  followConstruction,
  isAlwaysRendered,
  listHookRuns,
  listMemberReads,
  listViewRuns,
  type Run,
} from '../../analysis/timing/runs';
import { BROWSER_GLOBAL } from '../../analysis/timing/steps';
import { defineCheck, type SourceContext } from '../../model/check';
import { findAngularDecorator } from '../../ngtsc/syntax';

const MAY_USE_GLOBAL = new RegExp(BROWSER_GLOBAL.source.replace(/^\^(.*)\$$/, '(?<![.\\w])$1\\b'));

export const browserOnlyCode = defineCheck({
  name: 'browserOnlyCode',
  docs: {
    group: 'correctness',
    description: '`window`, `document` or their kin in code that runs while a server renders.',
  },
  isLocal: true,
  visitor: {
    source(file, context) {
      const { ts } = context;
      if (!ts.isSourceFile(file) || !MAY_USE_GLOBAL.test(file.text)) {
        return;
      }
      const runs = file.statements
        .filter(ts.isClassDeclaration)
        .filter((owner) => askModel(context, 'isCreatedOnServer', getDeclarationId(owner)))
        .flatMap((owner) => listServerRuns(owner, context));
      const loading = (runs.length > 0 ? file.statements : [])
        .filter(ts.isVariableStatement)
        .map((statement) => ({
          name: 'the top level of this file',
          steps: followCode(ts, statement),
        }));
      const reported = new Set<ts.Node>();
      for (const { name, steps } of [...loading, ...runs]) {
        for (const { node, isCertain, awaitCount } of steps) {
          if (
            isCertain &&
            awaitCount === 0 &&
            ts.isIdentifier(node) &&
            isGlobalUse(node, context) &&
            !reported.has(node)
          ) {
            reported.add(node);
            context.report({
              at: node,
              message: `The server has no ${node.text}, and it runs ${name}, so this throws there. ${node.text === 'document' ? 'Inject DOCUMENT, move' : 'Move'} the code to afterNextRender, or guard it with isPlatformBrowser.`,
              isLikelyBug: true,
            });
          }
        }
      }
    },
  },
});

function listServerRuns(owner: ts.ClassDeclaration, context: SourceContext): Run[] {
  const { ts } = context;
  const role = findAngularDecorator(ts, owner)?.name ?? '';
  const construction = followConstruction(ts, owner);
  if (!/^(Component|Directive)$/.test(role)) {
    return [construction];
  }
  // A subclass may replace a hook, and `ngOnChanges` needs a binding.
  const hooks = context.isExtended(owner)
    ? []
    : listHookRuns(ts, owner).filter(({ name }) => name !== 'ngOnChanges');
  const alwaysRendered = new Set(
    listMemberReads(getBuiltInTools(context).readTemplate(owner))
      .filter(isAlwaysRendered)
      .map(({ name }) => name),
  );
  return [
    construction,
    ...hooks,
    ...listViewRuns(context, owner, 'rendering').filter(({ name }) => alwaysRendered.has(name)),
  ];
}

/** Whether a name is the browser's global, and is not only tested with `typeof`. */
function isGlobalUse(node: ts.Identifier, { ts, checker }: SourceContext): boolean {
  const { parent } = node;
  const isName = (parent as ts.NamedDeclaration).name === node;
  const file =
    isName || ts.isTypeOfExpression(parent)
      ? undefined
      : checker.getSymbolAtLocation(node)?.valueDeclaration?.getSourceFile();
  return file?.fileName.endsWith('/lib.dom.d.ts') === true;
}
