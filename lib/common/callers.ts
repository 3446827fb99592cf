// Where a call came from, for the inspector. Only development builds ask.

/** A stack is put into words only when it is read, so taking one costs little. */
export type Caller = () => string | undefined;

/** The function and the place of each frame, as V8, Firefox and Safari write them. */
function framesIn(stack = ""): [name: string, place: string][] {
  return stack.split("\n").flatMap((line) => {
    const [, name = "", file = "", row] =
      /^\s*at (?:async )?(?:(.*?) \()?(.*?):(\d+):\d+\)?$/.exec(line) ??
      /^(.*?)@(.*?):(\d+):\d+$/.exec(line) ??
      [];
    return row
      ? [[name.replace(/^.*\./, ""), `${file.replace(/\?.*/, "").replace(/^.*[/\\]/, "")}:${row}`]]
      : [];
  });
}

/** The place that has called the function which calls this. */
export function callerOfCaller(): Caller {
  const error = new Error();
  return () => {
    const [name, place] = framesIn(error.stack)[2] ?? [];
    return name ? `${name} (${place})` : place;
  };
}

/** The component that is rendering. It is the nearest function with a capital, which hooks do not have. */
export function renderingComponent(): Caller {
  const error = new Error();
  return () => componentIn(error.stack);
}

export const componentIn = (stack: string | undefined): string | undefined =>
  framesIn(stack).find(([name]) => /^[A-Z]/.test(name))?.[0];
