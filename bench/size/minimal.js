import { createElement } from "react";
import { createRoot } from "react-dom/client";
import { AppProvider, Modulist, createApp, inject } from "redux-modulist";

const Step = () => 1;
const Counter = inject([Step], (step) =>
  Modulist({
    name: "counter",
    model: Modulist.model({
      initialState: { count: 0 },
      reducers: { added: (state) => void (state.count += step) },
    }),
  }),
);

const app = createApp({ modules: [Counter] });
await app.start();
createRoot(document.body).render(createElement(AppProvider, { app }));
