import type * as ts from 'typescript';
import type { SourceContext } from '../model/check';
import type { Content } from '../model/template-nodes';
import type { Ng } from '../ngtsc/toolchain';
import type { Ask } from './app-facts';
import type { AppModel } from './injectors/app-model';

/** The key under which a context holds what only the built-in checks may use. */
export const BUILT_IN_TOOLS = Symbol('built-in tools');

export interface BuiltInTools {
  readonly ask: Ask;
  readonly ng: Ng;
  /** Returns the template of a component in the file that is being checked. */
  readTemplate(component: ts.ClassDeclaration): readonly Content[];
}

export function getBuiltInTools(context: Omit<SourceContext, 'report'>): BuiltInTools {
  return (context as unknown as Record<typeof BUILT_IN_TOOLS, BuiltInTools>)[BUILT_IN_TOOLS];
}

/** Asks the model of the app's injectors, so that the cache can tell when the answer changes. */
export function askModel<T extends keyof AppModel>(
  context: Omit<SourceContext, 'report'>,
  topic: T,
  ...values: Parameters<AppModel[T]>
): ReturnType<AppModel[T]> {
  return getBuiltInTools(context).ask('askModel', topic, ...values) as ReturnType<AppModel[T]>;
}
