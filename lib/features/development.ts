/** Bundlers replace this, as they must for Redux itself. */
declare const process: { env: { NODE_ENV?: string } };

/** False in a production build. The kinds have their own, since they import only what a user's kind could. */
export const DEV = process.env.NODE_ENV !== "production";
