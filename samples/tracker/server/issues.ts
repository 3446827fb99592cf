import { statuses, type FieldErrors, type Issue, type Status } from "../types.js";

const seeds: Record<string, [title: string, status: Status, details?: string][]> = {
  website: [
    ["Pricing table overflows on phones", "open", "It needs to scroll sideways below 400 px."],
    ["Add a dark theme", "doing", "Follow the system's setting."],
    ["Search ignores accents", "open"],
    ["Compress the hero image", "done", "It went from 1.2 MB to 90 kB."],
    ["Footer links lack a focus ring", "open", "Keyboard users cannot see where they are."],
    ["Translate the sign-up form", "doing", "German and French first."],
  ],
  mobile: [
    ["Crash when the camera is refused", "doing", "Only on a first launch."],
    ["Keep drafts while offline", "open"],
    ["Larger tap targets in the list", "done", "They are 48 px now."],
  ],
};

/** Each workspace's issues, as they are when the server starts. */
export const createIssues = (): Map<string, Issue[]> =>
  new Map(
    Object.entries(seeds).map(([ws, rows]) => [
      ws,
      rows.map(([title, status, details = ""], at) => ({ id: String(at + 1), title, status, details })),
    ]),
  );

/** Applies a change, or says what is wrong with it. */
export function change(issue: Issue, given: Record<string, unknown>): FieldErrors | undefined {
  const { title = issue.title, details = issue.details } = given;
  const status = statuses.find((each) => each === (given.status ?? issue.status));
  if (typeof title !== "string" || !title.trim()) return { title: "An issue needs a title." };
  if (title.length > 60) return { title: "Keep the title within 60 characters." };
  if (typeof details !== "string" || details.length > 2000)
    return { details: "Keep it within 2,000 characters." };
  if (!status) return { status: "There is no such status." };
  if (given.status === "done" && !details.trim()) return { status: "Say what was done before you close it." };
  Object.assign(issue, { title, details, status });
  return undefined;
}
