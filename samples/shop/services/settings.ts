import { token } from "redux-modulist";

/** What one deployment decides. The server sends it with the page, so both sides build the same app. */
export interface ShopSettings {
  /** The feature flags that are on. */
  flags: string[];
  plugins: { id: string; url: string }[];
}

export const Settings = token<ShopSettings>("Settings");
