import type * as Angular from '@angular/compiler';
import type * as ts from 'typescript';
import type { KnownDirective } from '../../model/check';
import type { Attribute, Element } from '../../model/template-nodes';
import { memoized, uniqueBy } from '../../util/collections';
import { ancestors, isInNodeModules, resolvePath } from '../../util/files/paths';
import type { Ask } from '../app-facts';
import { entryPointOf } from '../entry-points';
import type { Ng, Toolchain } from '../toolchain';

/** Directives that are often forgotten in every file, so that the program has never seen them. */
const WELL_KNOWN = [
  ['@angular/router', 'RouterLink', '[routerLink]'],
  ['@angular/router', 'RouterLinkActive', '[routerLinkActive]'],
  ['@angular/forms', 'ReactiveFormsModule', '[formControlName],[formGroupName],[formArrayName]'],
  ['@angular/forms', 'FormsModule', '[ngModel],[ngModelGroup],form[ngSubmit]'],
  ['@angular/common', 'NgOptimizedImage', 'img[ngSrc]'],
  ['@angular/material/input', 'MatInput', 'input[matInput],textarea[matInput]'],
  ['@angular/material/tooltip', 'MatTooltip', '[matTooltip]'],
  [
    '@angular/material/button',
    'MatButtonModule',
    '[matButton],[matIconButton],[mat-button],[mat-raised-button],[mat-flat-button],[mat-stroked-button],[mat-icon-button]',
  ],
] as const;

const LISTED: readonly KnownDirective[] = WELL_KNOWN.map(([from, name, selector]) => ({
  from,
  name,
  selector,
  isImportable: true,
}));

/** Attributes of HTML and SVG whose names are not those of a DOM property. */
const NATIVE =
  /^(aria-|data-)|^(class|for|role|style|tabindex|readonly|(min|max)length|contenteditable|novalidate|colspan|rowspan|datetime|autofocus|translate|i18n|ngSkipHydration|ngProjectAs|ngNonBindable|ngPreserveWhitespaces)$/;

/** The directives that an app could import, by the attributes of their selectors. */
export class KnownDirectives {
  private readonly imports = new Map<KnownDirective, KnownDirective[]>();
  private readonly schema: Angular.DomElementSchemaRegistry;

  constructor(
    private readonly toolchain: Toolchain,
    private readonly host: ts.CompilerHost,
  ) {
    this.schema = new toolchain.ng.DomElementSchemaRegistry();
  }

  private readonly selectorsIn = memoized((selector: string) => parse(this.toolchain.ng, selector));

  candidatesFor({ name, form, parent }: Attribute, ask: Ask): KnownDirective[] {
    if (parent.kind !== 'element' || this.isNative(parent, name, form === 'event')) {
      return [];
    }
    const parts = [...LISTED, ...ask('directivesWith', name)].flatMap((directive) =>
      this.selectorsIn(directive.selector)
        .filter(({ attrs }) => attrs.some((item, index) => index % 2 === 0 && item === name))
        .map((selector) => ({ selector, directive })),
    );
    if (parts.length === 0) {
      return [];
    }
    const actual = new this.toolchain.ng.CssSelector();
    actual.setElement(parent.name.replace(/^\w+:/, ''));
    parent.attributes.forEach((item) => actual.addAttribute(item.name, item.value));
    const matching = parts.filter(({ selector }) => {
      const matcher = new this.toolchain.ng.SelectorMatcher();
      matcher.addSelectables([selector]);
      return matcher.match(actual, null);
    });
    const found = uniqueBy(
      matching.map(({ directive }) => directive),
      (directive) => directive.name,
    );
    const isListed = (directive: KnownDirective): boolean => LISTED.includes(directive);
    const listed = found.filter(
      (directive) => isListed(directive) && this.isInstalled(directive.from),
    );
    return listed.length > 0
      ? listed
      : found
          .filter((directive) => !isListed(directive))
          .flatMap((directive) => this.imported(directive));
  }

  private isInstalled(entryPoint: string): boolean {
    const name = entryPoint.split('/').slice(0, 2).join('/');
    return [...ancestors(this.host.getCurrentDirectory())].some((folder) =>
      this.host.fileExists(resolvePath(folder, 'node_modules', name, 'package.json')),
    );
  }

  /** A package's directive goes by its entry point. One that none exports cannot be imported. */
  private imported(directive: KnownDirective): KnownDirective[] {
    const { from: file, name } = directive;
    if (!this.imports.has(directive)) {
      const from = isInNodeModules(file)
        ? entryPointOf(this.toolchain.ts, this.host, file, name)
        : file;
      this.imports.set(directive, from ? [{ ...directive, from }] : []);
    }
    return this.imports.get(directive) ?? [];
  }

  private isNative({ name: tag }: Element, name: string, isEvent: boolean): boolean {
    const element = tag.includes(':') ? `:${tag}` : tag.includes('-') ? 'div' : tag;
    return isEvent
      ? this.schema.allKnownEventsOfElement(element).includes(name)
      : NATIVE.test(name) || this.schema.hasProperty(element, name, []);
  }
}

function parse(ng: Ng, selector: string): Angular.CssSelector[] {
  try {
    return ng.CssSelector.parse(selector);
  } catch {
    // Angular reports a selector that does not parse.
    return [];
  }
}
