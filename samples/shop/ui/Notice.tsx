import type { ReactNode } from "react";
import type { Shape } from "../services/model.js";
import { Picture } from "./Picture.js";

interface NoticeProps {
  title: string;
  text: string | undefined;
  shape: Shape;
  /** `h1` where the notice is the whole page. */
  heading?: "h1" | "h2";
  children?: ReactNode;
}

/** Stands in for content that is not there, and offers a way on. */
export function Notice({ title, text, shape, heading: Heading = "h2", children }: NoticeProps) {
  return (
    <div className="notice">
      <Picture shape={shape} glaze="tide" />
      <Heading>{title}</Heading>
      <p>{text}</p>
      {children}
    </div>
  );
}

interface FailureProps extends Pick<NoticeProps, "title" | "text" | "heading"> {
  retry: () => unknown;
}

export function Failure({ retry, ...notice }: FailureProps) {
  return (
    <div role="alert">
      <Notice shape="bowl" {...notice}>
        <button className="button" onClick={() => void retry()}>
          Try again
        </button>
      </Notice>
    </div>
  );
}

export function Loading({ children }: { children: string }) {
  return (
    <p className="loading" role="status">
      {children}
    </p>
  );
}
