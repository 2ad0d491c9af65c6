import type * as ts from 'typescript';
import type { KnownDirective } from '../../model/check';
import type { Attribute } from '../../model/template-nodes';
import { uniqueBy } from '../../util/collections';
import { ancestors, isInNodeModules, resolvePath } from '../../util/files/paths';
import type { Ask } from '../app-facts';
import { entryPointOf } from '../entry-points';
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

const LISTED: readonly KnownDirective[] = WELL_KNOWN.map(([from, name, selector]) => ({
  from,
  name,
  selector,
  isImportable: true,
}));

/** Finds the directives that an app could import, by the attributes in their selectors. */
export class KnownDirectives {
  private readonly imports = new Map<KnownDirective, KnownDirective[]>();
  private readonly selectors: Selectors;

  constructor(
    private readonly toolchain: Toolchain,
    private readonly host: ts.CompilerHost,
  ) {
    this.selectors = new Selectors(toolchain.ng);
  }

  /** Returns the known directives whose selectors match an element through this attribute. */
  candidatesFor({ name, form, parent }: Attribute, ask: Ask): KnownDirective[] {
    if (parent.kind !== 'element' || this.selectors.isNative(parent, name, form === 'event')) {
      return [];
    }
    const found = uniqueBy(
      [...LISTED, ...ask('directivesWith', name)].filter(({ selector }) =>
        this.selectors.matchesThrough(selector, parent, name),
      ),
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

  /**
   * Replaces the file path of a package's directive with the entry point that exports it. Returns
   * an empty array if no entry point does, because the directive cannot be imported.
   */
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
}
