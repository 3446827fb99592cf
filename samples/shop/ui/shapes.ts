import type { Shape } from "../services/model.js";

/** A pot on a 200 by 200 canvas, standing on y = 160. */
interface Drawing {
  body: string;
  /** Where the glaze stops and the bare clay shows. */
  dip: number;
  /** The opening. */
  rim?: [x: number, y: number, radius: number];
  handle?: string;
  /** Glazed parts behind the body: a lid, a spout, a saucer. */
  parts?: string;
  /** What it holds, by colour. */
  props?: Record<string, string>;
}

export const drawings: Record<Shape, Drawing> = {
  mug: {
    body: "M58 74h76v72q0 14-14 14H72q-14 0-14-14z",
    dip: 144,
    rim: [96, 74, 38],
    handle: "M132 92c34-6 34 46 0 42",
  },
  cup: {
    body: "M54 98h88c0 30-14 50-30 55H84c-16-5-30-25-30-55z",
    dip: 148,
    rim: [98, 98, 44],
    handle: "M138 110c28-6 22 26-8 26",
    parts: "M34 150h128c-6 8-20 10-34 10H68c-14 0-28-2-34-10z",
  },
  teapot: {
    body: "M78 82h48c32 14 34 62 4 78H74c-30-16-28-64 4-78z",
    dip: 147,
    handle: "M142 98c36-10 36 44 2 42",
    parts: "M60 140c-24-6-20-32-36-48l12-3c12 8 12 20 26 22zM76 83c6-15 46-15 52 0zM102 58a8 8 0 1 1-.1 0z",
  },
  beaker: { body: "M64 72h72l-9 80q-1 8-9 8H82q-8 0-9-8z", dip: 132, rim: [100, 72, 36] },
  bowl: { body: "M36 96h128c0 30-20 50-42 56v8H78v-8c-22-6-42-26-42-56z", dip: 146, rim: [100, 96, 64] },
  stand: {
    body: "M30 104h140c-8 16-36 20-58 22 0 16 4 26 18 34H70c14-8 18-18 18-34-22-2-50-6-58-22z",
    dip: 152,
    props: {
      "#e0a030": "M72 74a19 19 0 1 0 .1 0z",
      "#9cab55": "M134 78a17 17 0 1 0 .1 0z",
      "#d9742f": "M104 66a22 22 0 1 0 .1 0z",
    },
  },
  jug: {
    body: "M58 44h66c-8 26 12 44 12 82 0 20-6 34-14 34H74c-8 0-14-14-14-34 0-32 18-48 11-66z",
    dip: 146,
    handle: "M122 62c42-4 40 50 12 60",
  },
  jar: {
    body: "M68 80h64q12 4 12 18v48q0 14-14 14H70q-14 0-14-14V98q0-14 12-18z",
    dip: 140,
    parts: "M62 80v-5q0-8 10-8h20l-3-12h22l-3 12h20q10 0 10 8v5z",
  },
  vase: {
    body: "M82 46h36c-3 8-3 12 2 15 44 18 44 82 2 99H78c-42-17-42-81 2-99 5-3 5-7 2-15z",
    dip: 148,
    rim: [100, 46, 18],
  },
  bottle: {
    body: "M91 70h18c-3 24-2 30 10 40 20 16 16 42 3 50H78c-13-8-17-34 3-50 12-10 13-16 10-40z",
    dip: 149,
    rim: [100, 70, 9],
    props: {
      "#5d7a4a": "M99 72c0-14 2-24 7-34l2 1c-5 10-7 19-7 33zM101 60c-12 0-18-6-19-14 10 0 17 5 19 14z",
      "#e0a030": "M109 22a10 10 0 1 0 .1 0z",
    },
  },
  planter: {
    body: "M58 96h84v14h-4l-8 44H70l-8-44h-4z",
    dip: 142,
    parts: "M56 150h88l-4 10H60z",
    props: {
      "#5d7a4a": "M100 98C84 76 86 48 100 30c14 18 16 46 0 68z",
      "#7f9a62": "M96 98C72 94 56 76 54 54c24 4 40 20 42 44zM104 98c24-4 40-22 42-44-24 4-40 20-42 44z",
    },
  },
  candle: {
    body: "M86 118h28v24h38c-4 12-14 18-28 18H76c-14 0-24-6-28-18h38z",
    dip: 154,
    handle: "M140 144c-4-26 30-26 22-4q-4 9-18 10",
    props: { "#fffaf0": "M92 60h16v60H92z", "#e8a33a": "M100 34c10 12 8 23 0 23s-10-11 0-23z" },
  },
};
