import { service, type App } from "redux-modulist";

/** Every module forgets the customer, also those that are stored or not loaded now. The catalogue is the same for all. */
export const forgetCustomer = (app: App): void => app.reset({ except: ["catalogue"] });

function createTabs() {
  let channel: BroadcastChannel | undefined;
  return {
    open(onSignOut: () => void): void {
      // On a server, the channel would join the requests of different visitors.
      if (typeof window === "undefined") return;
      channel = new BroadcastChannel("shop.signOut");
      channel.onmessage = onSignOut;
    },
    announceSignOut: () => channel?.postMessage(null),
    close: () => channel?.close(),
  };
}

export type ShopTabs = ReturnType<typeof createTabs>;

/** The shop's other tabs. They share one cookie, so a sign-out in one is a sign-out in all. */
export const Tabs = service(createTabs, {
  init: (tabs, { app }) => tabs.open(() => forgetCustomer(app)),
  stop: (tabs) => tabs.close(),
});
