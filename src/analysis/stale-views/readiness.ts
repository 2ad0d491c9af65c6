import type * as ts from 'typescript';
import type { Directive, Fix, Report, SourceContext } from '../../model/check';
import { isSignal } from '../../ngtsc/private-api/checker';
import {
  getDeclarationName,
  getImportedName,
  getMetadataProperty,
  findAll,
} from '../../ngtsc/syntax';
import { insertAt } from '../../util/files/splice';
import { askModel, getBuiltInTools } from '../built-in-tools';
import { createFileImportEdits, createMemberEdit, getWhitespaceBefore } from '../class-edits';
import { isOnPushStrategy } from '../injectors/change-detection';
import { getDeclarationId } from '../routes/reader';
import { listLateCode } from './late-code';
import { findLateWrites, type LateWrite } from './late-writes';
import { readShownState, type ShownState } from './shown-state';
import { findUnjudgedPart } from './unjudged';

const CORE = '@angular/core';

export function isOnPush(owner: ts.ClassDeclaration, context: SourceContext): boolean {
  const strategy = getMetadataProperty(context.ts, owner, 'changeDetection')?.getText();
  return isOnPushStrategy(strategy, Number(getBuiltInTools(context).ng.VERSION.major));
}

/** Creates the report for a write. `outcome` says what becomes of the view. */
export function describeWrite(
  context: SourceContext,
  owner: ts.ClassDeclaration,
  { node, member, run }: LateWrite,
  { places }: ShownState,
  outcome: string,
): Report {
  return {
    at: context.ts.isCallExpression(node) ? node.expression : node,
    message: `'${member}' is changed ${run.name}, and ${places.get(member) ?? ''}. Nothing tells Angular, so ${outcome}. Make it a signal, use the async pipe, or call markForCheck().`,
    fix: createMarkForCheckFix(context, owner, node),
  };
}

/** Lists what may leave a component's view stale, once only a notification gets it checked. */
export function listRisks(
  context: SourceContext,
  { declaration: owner }: Directive,
  condition: string,
): Report[] {
  const shown = readShownState(context, owner);
  const unjudged = findUnjudgedPart(context, owner, shown);
  const runs = listLateCode(context, owner, shown.subscribed, () => true);
  const reports = findLateWrites(context, owner, shown, runs).map((write) =>
    describeWrite(context, owner, write, shown, `${condition} the view may stay as it was`),
  );
  const message = `${getDeclarationName(owner)} cannot be judged, because ${unjudged ?? ''}. Test by hand that its view stays fresh ${condition}.`;
  return unjudged ? [{ at: owner.name ?? owner, message }, ...reports] : reports;
}

/** Lists all that keeps a component from being OnPush. */
export function listOnPushRisks(context: SourceContext, directive: Directive): Report[] {
  const { ts, checker } = context;
  const { declaration: owner, name, inputs } = directive;
  const id = getDeclarationId(owner);
  const children = askModel(context, 'listEagerChildren', id);
  const { reads } = readShownState(context, owner);
  const changedInputs = [...inputs].flatMap(([input, property]): Report[] => {
    const member = owner.members.find((item) => getDeclarationName(item) === property);
    const uses = reads.filter((read) => read.name === property);
    // The members that are read from the value, also through a signal's call.
    const members = uses.flatMap(({ parent }) => {
      const isInputSignal =
        member && parent.kind === 'call' && isSignal(checker.getTypeAtLocation(member));
      const consumer = isInputSignal ? parent.parent : parent;
      return consumer.kind === 'read' ? consumer.name : [];
    });
    const parent =
      uses.length > 0 && askModel(context, 'findInputChanger', id, input, [...new Set(members)]);
    return parent && member && !ts.isConstructorDeclaration(member)
      ? [
          {
            at: member.name ?? member,
            message: `${parent} changes the value of the input '${input}' in place, so with OnPush the view may stay as it was. Pass a new array or object instead.`,
          },
        ]
      : [];
  });
  const message = `${name} shows ${children.join(', ')}, which would not be checked either if ${name} were OnPush. Make the components inside it OnPush first.`;
  return [
    ...(children.length > 0 ? [{ at: owner.name ?? owner, message }] : []),
    ...changedInputs,
    ...listRisks(context, directive, 'with OnPush'),
  ];
}

/** Adds `markForCheck()` after a write, and injects a `ChangeDetectorRef` if the class has none. */
function createMarkForCheckFix(
  { ts }: SourceContext,
  owner: ts.ClassDeclaration,
  write: ts.Node,
): Fix | undefined {
  const file = owner.getSourceFile();
  const isHolder = (node: ts.Node): node is ts.NamedDeclaration =>
    (ts.isPropertyDeclaration(node) || ts.isParameterPropertyDeclaration(node, node.parent)) &&
    findAll(ts, node, ts.isIdentifier).some(
      (name) => getImportedName(ts, name, CORE) === 'ChangeDetectorRef',
    );
  const [holder] = findAll(ts, owner, isHolder);
  const name = holder ? getDeclarationName(holder) : 'changeDetector';
  const call = `this.${name}.markForCheck();`;
  const place = ts.findAncestor(
    write,
    (node) => ts.isStatement(node) || ts.isArrowFunction(node.parent),
  );
  if (!place || (!holder && owner.getText().includes(name))) {
    return undefined;
  }
  const isInBlock = ts.isExpressionStatement(place) && ts.isBlock(place.parent);
  // The result of these callbacks is not used, so they can get a block.
  const isCallbackBody =
    !ts.isStatement(place) &&
    /(subscribe|set(Timeout|Interval)|addEventListener)$/.test(
      ts.findAncestor(place.parent, ts.isCallExpression)?.expression.getText() ?? '',
    );
  const semicolon = place.getText().endsWith(';') ? '' : ';';
  const whitespace = getWhitespaceBefore(place);
  const edits = isInBlock
    ? [
        insertAt(
          place.end,
          semicolon && whitespace !== ' '
            ? whitespace + call.slice(0, -1)
            : semicolon + whitespace + call,
        ),
      ]
    : isCallbackBody
      ? [insertAt(place.getStart(), '{ '), insertAt(place.end, `; ${call} }`)]
      : undefined;
  const injection = holder
    ? []
    : [
        ...['ChangeDetectorRef', 'inject'].flatMap((item) =>
          createFileImportEdits(ts, file, { name: item, from: CORE }),
        ),
        createMemberEdit(owner, `private readonly ${name} = inject(ChangeDetectorRef);`),
      ];
  return edits && { isSafe: false, edits: [...injection, ...edits] };
}
