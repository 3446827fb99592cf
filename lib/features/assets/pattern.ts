/** Tests keys against a pattern in which `*` stands for any text, dots included. All else is literal. */
export function matcher(pattern: string): (key: string) => boolean {
  const [head = "", ...middle] = pattern.split("*");
  const tail = middle.pop();
  if (tail === undefined) return (key) => key === pattern;
  return (key) => {
    if (!key.startsWith(head)) return false;
    let from = head.length;
    for (const part of middle) {
      const at = key.indexOf(part, from);
      if (at < 0) return false;
      from = at + part.length;
    }
    return key.length - tail.length >= from && key.endsWith(tail);
  };
}
