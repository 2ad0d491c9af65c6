import type * as Angular from '@angular/compiler';
import type { Element } from '../../model/template-nodes';
import { memoize } from '../../util/collections';
import type { Ng } from '../toolchain';

/** Attributes of HTML and SVG whose names are not those of a DOM property. */
const NATIVE_ATTRIBUTES =
  /^(aria-|data-)|^(class|for|role|style|tabindex|readonly|(min|max)length|contenteditable|novalidate|colspan|rowspan|datetime|autofocus|translate|i18n|ngSkipHydration|ngProjectAs|ngNonBindable|ngPreserveWhitespaces)$/;

/** Asks Angular's own selector matcher and DOM schema about the attributes of an element. */
export class Selectors {
  private readonly schema: Angular.DomElementSchemaRegistry;

  constructor(private readonly ng: Ng) {
    this.schema = new ng.DomElementSchemaRegistry();
  }

  /** Whether the browser itself knows an attribute or event of this name on the element. */
  isNative({ name: tag }: Element, name: string, isEvent: boolean): boolean {
    const element = tag.includes(':') ? `:${tag}` : tag.includes('-') ? 'div' : tag;
    return isEvent
      ? this.schema.allKnownEventsOfElement(element).includes(name)
      : NATIVE_ATTRIBUTES.test(name) || this.schema.hasProperty(element, name, []);
  }

  /** Whether an element matches one of the selector's alternatives that name `attribute`. */
  matchesByAttribute(selector: string, element: Element, attribute: string): boolean {
    const alternatives = this.parse(selector).filter(({ attrs }) =>
      attrs.some((item, index) => index % 2 === 0 && item === attribute),
    );
    return alternatives.some((alternative) => {
      const actual = new this.ng.CssSelector();
      actual.setElement(element.name.replace(/^\w+:/, ''));
      element.attributes.forEach((item) => actual.addAttribute(item.name, item.value));
      const matcher = new this.ng.SelectorMatcher();
      matcher.addSelectables([alternative]);
      return matcher.match(actual, null);
    });
  }

  private readonly parse = memoize((selector: string): Angular.CssSelector[] => {
    try {
      return this.ng.CssSelector.parse(selector);
    } catch {
      // Angular reports a selector that does not parse.
      return [];
    }
  });
}
