/**
 * Some browsers remember that a file failed to load until the page is reloaded, and do not ask for it again.
 * Where the error names the file, the next try asks for it under another address.
 */
export function retrying<File>(load: () => Promise<File>): () => Promise<File> {
  let url: string | undefined;
  let tries = 0;
  return async () => {
    try {
      return url ? ((await import(/* @vite-ignore */ `${url}?try=${++tries}`)) as File) : await load();
    } catch (error) {
      url ??= /imported module: (http\S+\.js)$/.exec(String(error))?.[1];
      throw error;
    }
  };
}
