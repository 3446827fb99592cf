import type { AppStatus } from "redux-modulist";
import { Failure } from "../ui/Notice.js";
import { SHOP_NAME } from "../ui/Page.js";
import { Picture } from "../ui/Picture.js";

/** Covers the server's HTML while the modules start. The style sheet holds it back, so a quick start shows none. */
export function Splash({ status, retry }: { status: AppStatus; retry: () => void }) {
  if (status.phase === "ready") return null;
  return (
    <div className="splash">
      {status.phase === "failed" ? (
        <Failure heading="h1" title="The shop could not open" text="Check your connection." retry={retry} />
      ) : (
        <div className="notice" role="status">
          <Picture shape="teapot" glaze="moss" />
          <h1>{SHOP_NAME}</h1>
          <progress aria-label="Opening the shop" value={status.done} max={status.total} />
          <p>{status.message ?? "Opening the shop…"}</p>
        </div>
      )}
    </div>
  );
}
