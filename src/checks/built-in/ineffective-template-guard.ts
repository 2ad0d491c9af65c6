import type * as ts from 'typescript';
import { defineCheck, type Directive, type SourceContext, type TextEdit } from '../../model/check';
import { CONTEXT_GUARD, INPUT_GUARD, isStatic } from '../../analysis/guards';
import { nameOf } from '../../ngtsc/syntax';
import { nearestWord } from '../../util/words';

/** The reason why Angular ignores a guard, and the edit that corrects it, if one is known. */
interface Flaw {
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
        const flaw = member.name && flawOf(member, member.name, directive, context);
        if (member.name && flaw) {
          context.report({
            at: member.name,
            message: `Angular ignores '${nameOf(member)}', so it narrows nothing: ${flaw.message}`,
            fix: flaw.edit && {
              isSafe: false,
              edits: [flaw.edit],
              subject: /\[([\w-]+)\]/.exec(directive.selector)?.[1] ?? directive.name,
            },
          });
        }
      }
    },
  },
});

/** Returns why Angular ignores a class member, if the member looks like a template guard. */
function flawOf(
  member: ts.ClassElement,
  name: ts.Node,
  directive: Directive,
  context: SourceContext,
): Flaw | undefined {
  const text = nameOf(member);
  const rename = (to: string | undefined): TextEdit | undefined => {
    const isFree = to && !directive.declaration.members.some((other) => nameOf(other) === to);
    // An alias such as 'if-loaded' is not an identifier, so it needs quotes.
    return isFree
      ? { start: name.getStart(), end: name.end, text: /^[\w$]+$/.test(to) ? to : `'${to}'` }
      : undefined;
  };
  const publicName = (word: string): string | undefined =>
    directive.inputs.has(word)
      ? word
      : ([...directive.inputs].find(([, property]) => property === word)?.[0] ??
        nearestWord(word, directive.inputs.keys()));

  const obsolete = /^(.+)UseIfTypeGuard$/.exec(text)?.[1];
  if (obsolete) {
    const guard = `static ${INPUT_GUARD}${publicName(obsolete) ?? obsolete}: 'binding';`;
    const isFree = rename(INPUT_GUARD + (publicName(obsolete) ?? '')) && publicName(obsolete);
    return {
      message: `only View Engine read it. Write ${guard}`,
      edit: isFree ? { start: member.getStart(), end: member.end, text: guard } : undefined,
    };
  }
  if (text !== CONTEXT_GUARD && !text.startsWith(INPUT_GUARD)) {
    const input = /^ngTemplateGuard(?:[_-])?(\w+)$/i.exec(text)?.[1];
    const meant =
      nearestWord(text, [CONTEXT_GUARD]) ?? (input && INPUT_GUARD + (publicName(input) ?? input));
    return meant
      ? { message: `it is misspelt. Did you mean '${meant}'?`, edit: rename(meant) }
      : undefined;
  }
  const input = text.slice(INPUT_GUARD.length);
  // An abstract base class may guard an input that only its subclasses declare.
  if (
    text !== CONTEXT_GUARD &&
    !directive.inputs.has(input) &&
    (directive.selector || publicName(input))
  ) {
    const meant = publicName(input) && `${INPUT_GUARD}${publicName(input) ?? ''}`;
    return {
      message: `a guard goes by the public name of an input, and there is no '${input}'.${meant ? ` Did you mean '${meant}'?` : ''}`,
      edit: rename(meant),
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
  return typeFlawOf(member, text === CONTEXT_GUARD, context);
}

/** Returns what is wrong with the type of a guard that is static and correctly named. */
function typeFlawOf(
  member: ts.ClassElement,
  isContextGuard: boolean,
  { ts, checker }: SourceContext,
): Flaw | undefined {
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
  const wasMeant =
    member.type?.kind === ts.SyntaxKind.StringKeyword ||
    /binding/i.test(`${member.type?.getText() ?? ''}${member.initializer?.getText() ?? ''}`);
  const end = (member.initializer ?? member.type ?? member.name).end;
  return isBinding
    ? undefined
    : {
        message: "a guard is a method, or a property whose declared type is the literal 'binding'.",
        edit: wasMeant ? { start: member.name.end, end, text: ": 'binding'" } : undefined,
      };
}
