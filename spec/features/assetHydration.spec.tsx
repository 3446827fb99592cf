import { act, waitFor } from "@testing-library/react";
import { expect } from "chai";
import { fork } from "node:child_process";
import { once } from "node:events";
import { hydrateRoot } from "react-dom/client";
import { createApp } from "redux-modulist";
import { useDom } from "../support/dom.js";
import { modules, pages, treeOf } from "./assetSite.js";

describe("assets of a module that only the server's render loads", () => {
  useDom();
  let served;

  before(async function () {
    this.timeout(60_000);
    [served] = await once(fork(new URL("assetSite.tsx", import.meta.url)), "message");
  });

  pages.forEach((page, at) => {
    it(`hydrate in a slot ${page.layout}, for ${page.ref} and a snapshot from ${page.when} the render`, async () => {
      const { html, snapshot } = served[at];
      const container = document.body.appendChild(document.createElement("div"));
      container.innerHTML = html;
      const slots = [...container.querySelectorAll("nav")];
      if (page.when === "after" && /inside|below/.test(page.layout)) {
        expect(slots.at(-1).textContent).to.equal("homemail");
      }

      const errors = [];
      const app = createApp({ modules, snapshot });
      await app.start();
      const root = await act(async () =>
        hydrateRoot(container, treeOf(app, page), { onRecoverableError: (error) => errors.push(error) }),
      );
      try {
        await waitFor(() =>
          expect(slots.map((slot) => slot.textContent)).to.eql(slots.map(() => "homemail")),
        );
        expect([errors, slots.filter((slot) => slot.isConnected).length]).to.eql([[], slots.length]);
      } finally {
        await act(async () => root.unmount());
        await app.dispose();
      }
    });
  });
});
