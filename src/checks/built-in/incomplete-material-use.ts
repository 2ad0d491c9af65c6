import type * as ts from 'typescript';
import { askModel } from '../../analysis/built-in-tools';
import { findAngularDirective, mayProvide } from '../../analysis/element-providers';
import { findConstantInitializer } from '../../analysis/member-assignments';
import { getDeclarationId } from '../../analysis/routes/reader';
import { TABLE } from '../../analysis/table-rows';
import { isInPackage } from '../../analysis/types';
import { defineCheck, type SourceContext, type TemplateContext } from '../../model/check';
import type { Content, Element, Expression } from '../../model/template-nodes';
import { descendantsOf } from '../../model/template-walk';
import { getDeclarationName } from '../../ngtsc/syntax';
import { formatDidYouMean } from '../../util/words';

const COLUMN_LIST = /^(mat|cdk)((Header|Footer)RowDef|RowDefColumns)$/;

export const incompleteMaterialUse = defineCheck({
  name: 'incompleteMaterialUse',
  docs: {
    group: 'correctness',
    description:
      'A form field with no control, a table column with no definition, or a dialog without its data.',
  },
  isLocal: true,
  visitor: {
    element(node, context) {
      if (node.name === 'mat-form-field' && findAngularDirective(node, /^MatFormField$/, context)) {
        checkFormField(node, context);
      } else if (/\btable$/.test(node.name) && findAngularDirective(node, TABLE, context)) {
        checkColumns(node, context);
      }
    },
    source(node, context) {
      const { ts } = context;
      if (
        ts.isCallExpression(node) &&
        ts.isPropertyAccessExpression(node.expression) &&
        node.expression.name.text === 'open'
      ) {
        checkDialog(node, node.expression.expression, context);
      }
    },
  },
});

function checkFormField(field: Element, context: TemplateContext): void {
  const inside = descendantsOf(field.children).filter((node) => node.kind === 'element');
  const mayHaveControl =
    inside.some(
      (element) =>
        element.name === 'ng-content' ||
        element.attributes.some(({ name }) => /^ng(Template|Component)Outlet$/.test(name)) ||
        findAngularDirective(element, /^Mat(Input|Select)$/, context),
    ) ||
    /\b_(formField)?[cC]ontrol\b/.test(context.component.getText()) ||
    [field, ...inside].some((element) =>
      mayProvide(element, ['@angular/material/form-field', 'MatFormFieldControl'], context),
    ) ||
    context.directivesOf(field).some(({ declaration }) => !isInPackage(declaration, '@angular/'));
  if (!mayHaveControl) {
    context.report({
      at: field.startTag,
      message:
        'This form field has no control, so it throws "mat-form-field must contain a MatFormFieldControl". Add matInput to its input, and import MatInput.',
      isLikelyBug: true,
    });
  }
}

function checkColumns(table: Element, context: TemplateContext): void {
  // What is inside a cell or a row cannot define a column of this table.
  const listParts = (nodes: readonly Content[]): Element[] =>
    nodes.flatMap((node) =>
      node.kind === 'text'
        ? []
        : node.kind === 'block'
          ? listParts(node.children)
          : [
              node,
              ...(findAngularDirective(node, /(Cell|Row)Def$/, context)
                ? []
                : listParts(node.children)),
            ],
    );
  const parts = listParts([table]);
  const attributes = parts.flatMap((element) => element.attributes);
  const definitions = attributes.filter(
    ({ name, parent }) =>
      /^(mat|cdk)ColumnDef$/.test(name) ||
      (name === 'name' && parent.name.endsWith('-text-column')),
  );
  const mayHaveMore =
    definitions.some(({ form }) => form !== 'static') ||
    context.component.getText().includes('ColumnDef') ||
    parts.some(
      (element) =>
        element.name === 'ng-content' ||
        element.attributes.some(({ name }) => name.endsWith('Outlet')) ||
        context
          .directivesOf(element)
          .some(({ declaration }) => !isInPackage(declaration, '@angular/')),
    );
  const defined = definitions.map(({ value }) => value);
  const reported = new Set(defined);
  for (const {
    name,
    expressions: [list],
  } of mayHaveMore ? [] : attributes) {
    for (const id of list && COLUMN_LIST.test(name) ? listColumnIds(list, context) : []) {
      if (list && reported.size < reported.add(id).size) {
        context.report({
          at: list,
          message: `The table has no definition for the column '${id}', so it throws "Could not find column with id".${formatDidYouMean(id, defined)}`,
          isLikelyBug: true,
        });
      }
    }
  }
}

/** Lists the strings of an array literal, or of a member that holds one and never changes. */
function listColumnIds(list: Expression, context: TemplateContext): string[] {
  const { ts, component } = context;
  if (list.kind !== 'read') {
    const items =
      list.kind === 'other' && context.textOf(list).startsWith('[') ? list.operands : [];
    return items.flatMap((item) => (item.kind === 'literal' ? String(item.value) : []));
  }
  const value = findConstantInitializer(list, context);
  const isUsedInCode = component.getText().includes(`.${list.name}`);
  return value &&
    ts.isArrayLiteralExpression(value) &&
    !isUsedInCode &&
    !context.isExtended(component)
    ? value.elements.filter(ts.isStringLiteralLike).map(({ text }) => text)
    : [];
}

function checkDialog(
  call: ts.CallExpression,
  receiver: ts.Expression,
  context: SourceContext,
): void {
  const { ts, checker } = context;
  const [target, config] = call.arguments;
  const mayHaveData =
    config &&
    (!ts.isObjectLiteralExpression(config) ||
      config.properties.some((item) => ['', 'data'].includes(getDeclarationName(item))));
  const service =
    target && !mayHaveData ? checker.getTypeAtLocation(receiver).getSymbol() : undefined;
  if (
    !target ||
    service?.name !== 'MatDialog' ||
    call.getSourceFile().text.includes('componentInstance')
  ) {
    return;
  }
  const dialog = checker.getTypeAtLocation(target).getSymbol()?.valueDeclaration;
  if (
    dialog &&
    ts.isClassDeclaration(dialog) &&
    askModel(context, 'needsDialogData', getDeclarationId(dialog))
  ) {
    context.report({
      at: target,
      message: `${getDeclarationName(dialog)} reads a member of MAT_DIALOG_DATA, which is null here, so it throws. Pass { data } to open().`,
      isLikelyBug: true,
    });
  }
}
