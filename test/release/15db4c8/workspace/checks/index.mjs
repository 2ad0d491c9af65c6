import {
  ancestorsOf,
  attributeOf,
  defineCheck,
  descendantsOf,
  withoutParentheses,
} from 'ng-strict';

const local = (name, visitor) =>
  defineCheck({ name, docs: { description: name }, isLocal: true, visitor });

/** Between them, these use every hook of a visitor and the members of the contexts. */
const checks = [
  local('buttonType', {
    element(node, context) {
      if (node.name === 'button' && !attributeOf(node, 'type')) {
        const end = node.start + '<button'.length;
        context.report({
          at: node.startTag,
          message: `A button with ${context.directivesOf(node).length} directives has no type.`,
          fix: { isSafe: false, edits: [{ start: end, end, text: ' type="button"' }] },
        });
      }
    },
  }),
  local('pipeTypes', {
    expression(node, context) {
      if (node.kind === 'pipe' && node.name === 'uppercase') {
        const input = withoutParentheses(node.operands[0]);
        const facts = [
          context.textOf(input),
          context.checker.typeToString(context.typeOf(input)),
          context.symbolOf(node).name,
          context.signatureOf(node).parameters.length,
          [...ancestorsOf(node)].map(({ kind }) => kind),
        ];
        context.report({ at: node.nameSpan, message: facts.join(' ') });
      }
    },
  }),
  local('variables', {
    attribute(node, context) {
      if (node.form === 'variable' && node.name === 'review') {
        const uses = context.usesOf(node);
        const facts = [
          uses.length,
          context.declarationOf(uses[0]) === node,
          context.candidatesFor(node).length,
        ];
        context.report({ at: node.nameSpan, message: facts.join(' ') });
      }
    },
  }),
  local('blocks', {
    block(node, context) {
      context.report({ at: node.startTag, message: `@${node.name}` });
    },
    text(node, context) {
      if (node.value.includes('No reviews')) {
        context.report({ at: node, message: node.value.trim() });
      }
    },
  }),
  local('templates', {
    template(context) {
      if (context.component.name.text === 'ReviewsComponent') {
        context.retype(new Map(), ({ errors }) => {
          const { roots, hasRouter, hasNullChecks } = context;
          const facts = [descendantsOf(roots).length, hasRouter, hasNullChecks, errors.length];
          context.report({ at: roots[0].startTag, message: facts.join(' ') });
        });
      }
    },
  }),
  local('sources', {
    directive({ name, selector, inputs, declaration }, context) {
      if (inputs.has('reviews')) {
        context.report({ at: declaration.name, message: `${name} ${selector}` });
      }
    },
    source(node, context) {
      if (context.ts.isSwitchStatement(node)) {
        context.report({ at: node.expression, message: 'A switch.' });
      }
    },
  }),
  local('classes', {
    directive({ name, declaration }, context) {
      if (name === 'ReviewsComponent') {
        const { selector, hasUnknownSlots, hasHostDirectives } = context.directiveOf(declaration);
        const facts = [
          selector,
          hasUnknownSlots,
          hasHostDirectives,
          context.isExtended(declaration),
          context.lacksRoute(['gone'], false),
          context.routeOmits(declaration, 'reviews'),
          context.sourceOf(declaration.members[0]),
        ];
        context.report({ at: declaration.name, message: facts.join(' '), isLikelyBug: true });
      }
    },
  }),
];

export default { name: 'pinned', checks };
