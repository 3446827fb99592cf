import type { UnknownAction } from "@reduxjs/toolkit";
import { defineFeature } from "redux-modulist";

/** A custom kind: keys that dispatch an action for as long as their module runs. */
export const shortcuts = defineFeature({
  feature: "shortcuts",
  validate: (keys: Record<string, UnknownAction>) =>
    Object.keys(keys).some((key) => key.length !== 1) && "Each shortcut is one character.",
  assemble: (app) => ({
    start(keys) {
      function onKeyDown({ key, target, altKey, ctrlKey, metaKey }: KeyboardEvent): void {
        const isTyping = target instanceof HTMLInputElement && target.type === "text";
        const action = keys[key];
        if (action && !isTyping && !altKey && !ctrlKey && !metaKey) app.store.dispatch(action);
      }
      document.addEventListener("keydown", onKeyDown);
      return () => document.removeEventListener("keydown", onKeyDown);
    },
  }),
});
