// The names of instances, `name` or `name#key`, as text.

/** "/" ends the instance in an action type, so a key's own slashes are escaped, and with them the escape. */
export function instanceName(name: string, key?: string): string {
  return key === undefined ? name : `${name}#${key.replace(/[%/]/g, encodeURIComponent)}`;
}

export const unescapeKey = (text: string): string => text.replace(/%2F|%25/g, decodeURIComponent);

/** Cuts `name#key` in two. A name has no "#", but a key may. */
export function splitKey(text: string): [name: string, key?: string] {
  const at = text.indexOf("#");
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

/** Users also write `name#key` with the key as it is. Such a text does not survive unescaping and escaping again. */
export const asInstanceName = (text: string): string =>
  instanceName(...splitKey(unescapeKey(text))) === text ? text : instanceName(...splitKey(text));

/** The key of an `own` instance is its owner's instance, with a count if the owner has several of it. */
export function ownerOf(key: string): [instance: string, name: string] {
  const instance = key.replace(/^([^#]*)~\d+(?=#|$)/, "$1");
  return [instance, splitKey(instance)[0]];
}

/**
 * Whether `names` has the instance, its module, a group that it is in, or the same of its owner.
 * Any key may look like an owner's name, so `owns` says which modules are known to own which.
 */
export function isAmong(
  names: ReadonlySet<string>,
  instance: string,
  owns: (owner: string, module: string) => boolean,
): boolean {
  if (names.has(instance)) return true;
  const [name, key] = splitKey(instance);
  for (let end = name.length; end > 0; end = name.lastIndexOf(".", end - 1))
    if (names.has(name.slice(0, end))) return true;
  if (key === undefined) return false;
  const [owner, ownerName] = ownerOf(unescapeKey(key));
  return owns(ownerName, name) && isAmong(names, owner, owns);
}
