/** Bundlers replace this, as they must for Redux itself. */
declare const process: { env: { NODE_ENV?: string } };

/** False in a production build, whose bundler then drops what it guards: warnings, advice and long texts. */
export const DEV = process.env.NODE_ENV !== "production";
