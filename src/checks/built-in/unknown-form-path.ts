import { defineCheck } from '../../model/check';
import { missingControlsIn } from '../../analysis/form-shapes';
import { didYouMean } from '../../util/words';

export const unknownFormPath = defineCheck({
  name: 'unknownFormPath',
  docs: { group: 'correctness', description: 'A lookup of a control that the form lacks.' },
  isLocal: true,
  yieldsTo: ['TS2339', 'TS2551', 'TS7053', 'unknownFormControlName'],
  visitor: {
    template(context) {
      for (const { at, name, known, isBinding } of missingControlsIn(context)) {
        const effect = isBinding ? 'Angular throws when this renders' : 'this finds nothing';
        context.report({
          at,
          message: `The form has no control '${name}', so ${effect}.${didYouMean(name, known) || ` It has ${known.map((item) => `'${item}'`).join(', ')}.`}`,
          isLikelyBug: true,
        });
      }
    },
  },
});
