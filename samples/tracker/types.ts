// What the server and the page exchange.

export const statuses = ["open", "doing", "done"] as const;
export type Status = (typeof statuses)[number];

export interface Issue {
  id: string;
  title: string;
  details: string;
  status: Status;
}

export type Draft = Pick<Issue, "title" | "details">;
export type FieldErrors = Partial<Record<keyof Issue, string>>;

export interface Grant {
  user: string;
  /** It is short-lived. A cookie buys the next one. */
  token: string;
}

export type Roles = Record<string, "admin" | "member">;

export const workspaces = ["website", "mobile"];
