import type * as ts from 'typescript';
import { getUnionMembers, isInPackage, type TypeTools } from '../types';

/** Whether an object literal stands where the router's `Route` is expected. */
export function isRoute(node: ts.Expression, { checker }: TypeTools): boolean {
  const type = checker.getContextualType(node);
  return (
    type !== undefined &&
    getUnionMembers(type).some(
      (part) =>
        part.getSymbol()?.name === 'Route' &&
        part.getSymbol()?.declarations?.some((item) => isInPackage(item, '@angular/router/')),
    )
  );
}
