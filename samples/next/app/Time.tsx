// A fixed locale and zone, so that the server and the browser write the same.
const format = new Intl.DateTimeFormat("en-GB", { timeStyle: "short", timeZone: "UTC" });

export const Time = ({ of }: { of: Date }) => <time dateTime={of.toISOString()}>{format.format(of)}</time>;
