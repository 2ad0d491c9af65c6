import type * as ts from 'typescript';
import { defineCheck, type Directive, type SourceContext, type TextEdit } from '../../model/check';
import { CONTEXT_GUARD, INPUT_GUARD_PREFIX, isStatic } from '../../analysis/guards';
import { getDeclarationName } from '../../ngtsc/syntax';
import { findNearestWord } from '../../util/words';

/** The reason why Angular ignores a guard, and the edit that corrects it, if one is known. */
interface GuardProblem {
  readonly message: string;
  readonly edit?: TextEdit | undefined;
}

export const ineffectiveTemplateGuard = defineCheck({
  name: 'ineffectiveTemplateGuard',
  docs: { group: 'correctness', description: 'A template guard that Angular ignores.' },
  isLocal: true,
  visitor: {
    directive(directive, context) {
      for (const member of directive.declaration.members) {
        const problem = member.name && findGuardProblem(member, member.name, directive, context);
        if (member.name && problem) {
          context.report({
            at: member.name,
            message: `Angular ignores '${getDeclarationName(member)}', so it narrows nothing: ${problem.message}`,
            fix: problem.edit && {
              isSafe: false,
              edits: [problem.edit],
              subject: /\[([\w-]+)\]/.exec(directive.selector)?.[1] ?? directive.name,
            },
          });
        }
      }
    },
  },
});

/** Returns why Angular ignores a class member, if the member looks like a template guard. */
function findGuardProblem(
  member: ts.ClassElement,
  name: ts.Node,
  directive: Directive,
  context: SourceContext,
): GuardProblem | undefined {
  const text = getDeclarationName(member);
  const createRenameEdit = (to: string | undefined): TextEdit | undefined => {
    const isFree =
      to && !directive.declaration.members.some((other) => getDeclarationName(other) === to);
    // An alias such as 'if-loaded' is not an identifier, so it needs quotes.
    return isFree
      ? { start: name.getStart(), end: name.end, text: /^[\w$]+$/.test(to) ? to : `'${to}'` }
      : undefined;
  };
  const findPublicInputName = (word: string): string | undefined =>
    directive.inputs.has(word)
      ? word
      : ([...directive.inputs].find(([, property]) => property === word)?.[0] ??
        findNearestWord(word, directive.inputs.keys()));

  const obsolete = /^(.+)UseIfTypeGuard$/.exec(text)?.[1];
  if (obsolete) {
    const guard = `static ${INPUT_GUARD_PREFIX}${findPublicInputName(obsolete) ?? obsolete}: 'binding';`;
    const isFree =
      createRenameEdit(INPUT_GUARD_PREFIX + (findPublicInputName(obsolete) ?? '')) &&
      findPublicInputName(obsolete);
    return {
      message: `only View Engine read it. Write ${guard}`,
      edit: isFree ? { start: member.getStart(), end: member.end, text: guard } : undefined,
    };
  }
  if (text !== CONTEXT_GUARD && !text.startsWith(INPUT_GUARD_PREFIX)) {
    const input = /^ngTemplateGuard(?:[_-])?(\w+)$/i.exec(text)?.[1];
    const intendedName =
      findNearestWord(text, [CONTEXT_GUARD]) ??
      (input && INPUT_GUARD_PREFIX + (findPublicInputName(input) ?? input));
    return intendedName
      ? {
          message: `it is misspelt. Did you mean '${intendedName}'?`,
          edit: createRenameEdit(intendedName),
        }
      : undefined;
  }
  const input = text.slice(INPUT_GUARD_PREFIX.length);
  // An abstract base class may guard an input that only its subclasses declare.
  if (
    text !== CONTEXT_GUARD &&
    !directive.inputs.has(input) &&
    (directive.selector || findPublicInputName(input))
  ) {
    const intendedName =
      findPublicInputName(input) && `${INPUT_GUARD_PREFIX}${findPublicInputName(input) ?? ''}`;
    return {
      message: `a guard goes by the public name of an input, and there is no '${input}'.${intendedName ? ` Did you mean '${intendedName}'?` : ''}`,
      edit: createRenameEdit(intendedName),
    };
  }
  if (!isStatic(context, member)) {
    const start = context.ts.canHaveModifiers(member)
      ? (
          context.ts
            .getModifiers(member)
            ?.find((item) => /^(readonly|override)$/.test(item.getText())) ?? name
        ).getStart()
      : name.getStart();
    return { message: 'it is not static.', edit: { start, end: start, text: 'static ' } };
  }
  return findGuardTypeProblem(member, text === CONTEXT_GUARD, context);
}

/** Returns what is wrong with the type of a guard that is static and correctly named. */
function findGuardTypeProblem(
  member: ts.ClassElement,
  isContextGuard: boolean,
  { ts, checker }: SourceContext,
): GuardProblem | undefined {
  if (ts.isMethodDeclaration(member)) {
    const signature = checker.getSignatureFromDeclaration(member);
    const parameter = member.parameters[1]?.name.getText() ?? 'value';
    return signature && !checker.getTypePredicateOfSignature(signature)
      ? { message: `it returns no type predicate. Declare its result as '${parameter} is …'.` }
      : undefined;
  }
  if (!ts.isPropertyDeclaration(member) || isContextGuard) {
    return undefined;
  }
  const isBinding = member.type && /^(['"])binding\1$/.test(member.type.getText());
  const isMeantAsBinding =
    member.type?.kind === ts.SyntaxKind.StringKeyword ||
    /binding/i.test(`${member.type?.getText() ?? ''}${member.initializer?.getText() ?? ''}`);
  const end = (member.initializer ?? member.type ?? member.name).end;
  return isBinding
    ? undefined
    : {
        message: "a guard is a method, or a property whose declared type is the literal 'binding'.",
        edit: isMeantAsBinding ? { start: member.name.end, end, text: ": 'binding'" } : undefined,
      };
}
