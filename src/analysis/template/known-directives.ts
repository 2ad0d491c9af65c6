import type * as ts from 'typescript';
import type { KnownDirective } from '../../model/check';
import type { Attribute } from '../../model/template-nodes';
import { uniqueBy } from '../../util/collections';
import { walkUpFolders, isInNodeModules, resolvePath } from '../../util/files/paths';
import type { Ask } from '../app-facts';
import { findEntryPoint } from '../entry-points';
import { Selectors } from '../../ngtsc/template/selectors';
import type { Toolchain } from '../../ngtsc/toolchain';

/**
 * Directives that an app often forgets to import anywhere, in which case the program does not
 * contain their declarations.
 */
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

const WELL_KNOWN_DIRECTIVES: readonly KnownDirective[] = WELL_KNOWN.map(
  ([from, name, selector]) => ({
    from,
    name,
    selector,
    isImportable: true,
  }),
);

/** Finds the directives that an app could import, by the attributes in their selectors. */
export class KnownDirectives {
  private readonly resolvedDirectives = new Map<KnownDirective, KnownDirective[]>();
  private readonly selectors: Selectors;

  constructor(
    private readonly toolchain: Toolchain,
    private readonly host: ts.CompilerHost,
  ) {
    this.selectors = new Selectors(toolchain.ng);
  }

  /** Whether the browser itself gives an attribute or an event a meaning on its element. */
  isNative({ name, form, parent }: Attribute): boolean {
    return parent.kind === 'element' && this.selectors.isNative(parent, name, form === 'event');
  }

  /** Returns the known directives whose selectors match an element through this attribute. */
  findCandidates(attribute: Attribute, ask: Ask): KnownDirective[] {
    const { name, parent } = attribute;
    if (parent.kind !== 'element' || this.isNative(attribute)) {
      return [];
    }
    const found = uniqueBy(
      [...WELL_KNOWN_DIRECTIVES, ...ask('directivesWith', name)].filter(({ selector }) =>
        this.selectors.matchesByAttribute(selector, parent, name),
      ),
      (directive) => directive.name,
    );
    const isWellKnown = (directive: KnownDirective): boolean =>
      WELL_KNOWN_DIRECTIVES.includes(directive);
    const wellKnown = found.filter(
      (directive) => isWellKnown(directive) && this.isInstalled(directive.from),
    );
    return wellKnown.length > 0
      ? wellKnown
      : found
          .filter((directive) => !isWellKnown(directive))
          .flatMap((directive) => this.resolveImportPath(directive));
  }

  private isInstalled(entryPoint: string): boolean {
    const name = entryPoint.split('/').slice(0, 2).join('/');
    return [...walkUpFolders(this.host.getCurrentDirectory())].some((folder) =>
      this.host.fileExists(resolvePath(folder, 'node_modules', name, 'package.json')),
    );
  }

  /**
   * Replaces the file path of a package's directive with the entry point that exports it. Returns
   * an empty array if no entry point does, because the directive cannot be imported.
   */
  private resolveImportPath(directive: KnownDirective): KnownDirective[] {
    const { from: file, name } = directive;
    if (!this.resolvedDirectives.has(directive)) {
      const from = isInNodeModules(file)
        ? findEntryPoint(this.toolchain.ts, this.host, file, name)
        : file;
      this.resolvedDirectives.set(directive, from ? [{ ...directive, from }] : []);
    }
    return this.resolvedDirectives.get(directive) ?? [];
  }
}
