export const isReact = (specifier) => /^react(-dom)?(\/|$)/.test(specifier);

/** Resolves React as if it were imported from this folder. */
export function resolve(specifier, context, next) {
  return next(specifier, isReact(specifier) ? { ...context, parentURL: import.meta.url } : context);
}
