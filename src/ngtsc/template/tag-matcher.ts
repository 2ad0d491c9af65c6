import type * as Angular from '@angular/compiler';
import type { Ng } from '../toolchain';

/** Finds the items whose selectors match an element, with Angular's own matcher. */
export class TagMatcher<T> {
  private readonly matcher: Angular.SelectorMatcher<T>;

  constructor(private readonly ng: Ng) {
    this.matcher = new ng.SelectorMatcher<T>();
  }

  add(selector: string, item: T): void {
    try {
      const alternatives = this.ng.CssSelector.parse(selector);
      alternatives.forEach((part) => (part.element &&= part.element.toLowerCase()));
      this.matcher.addSelectables(alternatives, item);
    } catch {
      // Angular reports a selector that does not parse.
    }
  }

  /** @param tag The element's name in lower case, and a line with `key` or `key=value` for each attribute. */
  match(tag: string): T[] {
    const [name = '', ...lines] = tag.split('\n');
    const element = new this.ng.CssSelector();
    element.setElement(name);
    for (const line of lines) {
      const [key = '', value = ''] = line.split(/=(.*)/);
      element.addAttribute(key, value);
      (key === 'class' ? value.split(' ') : []).forEach((item) => element.addClassName(item));
    }
    const found = new Set<T>();
    this.matcher.match(element, (_, item) => void found.add(item));
    return [...found];
  }
}
