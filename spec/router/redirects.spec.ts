import { expect } from "chai";
import { createStaticHandler, redirect, redirectDocument, replace } from "react-router";
import { createApp, Modulist } from "redux-modulist";
import { routes, searchParams } from "redux-modulist/router";
import { runInProduction } from "../support/production.js";
import { listing } from "./support.js";

const TARGETS = [
  "/login",
  "/",
  "/a/?b=1#c",
  "login",
  "../up",
  "../../x/",
  "..",
  ".",
  "./",
  "?page=2",
  "#top",
  "https://example.com/x",
  "//example.com",
];
const PAGES = ["/teams/7/members", "/teams/7/members/", "/teams/7/files/a/b"];

const treeWith = (leaf) => [
  {
    path: "/teams",
    children: [
      {
        path: ":id",
        children: [
          {
            children: [
              { path: "members", ...leaf },
              { path: "files/*", ...leaf },
            ],
          },
        ],
      },
    ],
  },
];

async function prepare(list, url, basename, more = []) {
  const app = createApp({ modules: [listing("site", list), ...more] });
  try {
    return { app, ...(await app.feature(routes).prepare(url, { basename })) };
  } finally {
    await app.dispose();
  }
}

describe("prepare", () => {
  for (const basename of ["/", "/shop"]) {
    for (const make of [redirect, redirectDocument, replace]) {
      it(`gives what React Router's static handler gives for ${make.name}() under "${basename}"`, async () => {
        for (const [page, to] of PAGES.flatMap((each) => TARGETS.map((target) => [each, target]))) {
          const url = `http://localhost${basename.replace(/\/$/, "")}${page}?q=1`;
          const answer = () => make(to, { status: 303, headers: { "Set-Cookie": "a=1" } });
          const theirs = (await createStaticHandler(treeWith({ loader: answer }), { basename }).query(
            new Request(url),
          )) as Response;
          for (const key of ["enter", "guard"]) {
            const ours = await prepare(treeWith({ [key]: answer, element: null }), url, basename);
            expect([ours.status, ours.redirect, [...ours.headers]], `${to} from ${page}`).to.eql([
              theirs.status,
              theirs.headers.get("Location"),
              [...theirs.headers],
            ]);
          }
        }
      });
    }
  }

  it("gives a navigate as its redirect, and a guard's refusal as a 403", async () => {
    const enter = ({ app }) => void app.feature(routes).navigate("/login");
    const list = [
      { path: "/a", element: null, enter },
      { path: "/b", element: null, guard: () => false },
    ];
    expect(await prepare(list, "/shop/a", "/shop")).to.include({ status: 302, redirect: "/shop/login" });
    expect(await prepare(list, "/b", "/")).to.include({ status: 403 });
  });

  it("gives searchParams the URL before init", async () => {
    let seen;
    const model = Modulist.model({ initialState: { page: 1 } });
    const lifecycle = { init: ({ getState }) => void (seen = getState().filter.page) };
    const Filter = () =>
      Modulist({ name: "filter", model, lifecycle, searchParams: { page: "p" } }, [searchParams]);
    await prepare([{ path: "/", element: null }], "/?p=3", "/", [Filter]);
    expect(seen).to.equal(3);
  });

  it("keeps the message of an effect's error on a production server", async () => {
    const { page, heard } = await runInProduction("spec/router/failingServer.ts");
    expect([page.includes("password"), heard]).to.eql([false, ["password=1"]]);
  });
});
