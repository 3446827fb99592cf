"use client";
import { useEffect, useRef, useState, type DOMAttributes, type RefObject } from "react";
import { BOX, type Layout, type Point } from "./layout.js";

/** The point of the drawing that is in the middle of the frame, and the magnification. */
interface View extends Point {
  scale: number;
}

export interface Camera {
  scale: number;
  transform: string;
  zoom: (factor: number) => void;
  fit: () => void;
  /** Brings a box into view at a size that can be read, unless it is there already. */
  reveal: (centre: Point) => void;
  handlers: DOMAttributes<SVGSVGElement>;
}

const READABLE = 0.55;
const STEP = 80;

/** Zoom and pan for an SVG element. Until the user moves it, the view fits the drawing. */
export function useCamera(frame: RefObject<SVGSVGElement | null>, drawing: Layout): Camera {
  const [size, setSize] = useState({ width: 800, height: 500 });
  const [moved, setMoved] = useState<View>();
  const grip = useRef<Point>(undefined);
  const snug = Math.min(1, size.width / (drawing.width + 48), size.height / (drawing.height + 48));
  const fitted = { x: drawing.width / 2, y: drawing.height / 2, scale: snug };
  const { x, y, scale } = moved ?? fitted;

  const pan = (right: number, down: number): void =>
    setMoved((view = fitted) => ({ ...view, x: view.x + right / view.scale, y: view.y + down / view.scale }));

  /** The pivot, in pixels from the middle of the frame, stays where it is. */
  const zoom = (factor: number, pivot: Point = { x: 0, y: 0 }): void =>
    setMoved((view = fitted) => {
      const next = Math.min(2.5, Math.max(snug / 2, view.scale * factor));
      const shift = 1 / view.scale - 1 / next;
      return { x: view.x + pivot.x * shift, y: view.y + pivot.y * shift, scale: next };
    });
  const fit = (): void => setMoved(undefined);

  useEffect(() => {
    if (typeof ResizeObserver === "undefined") return;
    const observer = new ResizeObserver((entries) => {
      // A hidden frame has no size, and nothing can be fitted to that.
      for (const { contentRect } of entries)
        if (contentRect.width && contentRect.height) setSize(contentRect);
    });
    observer.observe(frame.current as SVGSVGElement);
    return () => observer.disconnect();
  }, [frame]);

  // React's own wheel listener is passive, so it could not keep the page from scrolling.
  useEffect(() => {
    const element = frame.current as SVGSVGElement;
    function onWheel(event: WheelEvent): void {
      event.preventDefault();
      const { left, top } = element.getBoundingClientRect();
      const pivot = { x: event.clientX - left - size.width / 2, y: event.clientY - top - size.height / 2 };
      zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), pivot);
    }
    element.addEventListener("wheel", onWheel, { passive: false });
    return () => element.removeEventListener("wheel", onWheel);
  });

  const keys: Record<string, () => void> = {
    ArrowLeft: () => pan(-STEP, 0),
    ArrowRight: () => pan(STEP, 0),
    ArrowUp: () => pan(0, -STEP),
    ArrowDown: () => pan(0, STEP),
    "+": () => zoom(1.3),
    "=": () => zoom(1.3),
    "-": () => zoom(1 / 1.3),
    "0": fit,
  };

  return {
    scale,
    transform: `translate(${size.width / 2 - x * scale} ${size.height / 2 - y * scale}) scale(${scale})`,
    zoom,
    fit,
    reveal(centre) {
      const isInside =
        (Math.abs(centre.x - x) + BOX.width / 2) * scale <= size.width / 2 &&
        (Math.abs(centre.y - y) + BOX.height / 2) * scale <= size.height / 2;
      if (!isInside || scale < READABLE) setMoved({ x: centre.x, y: centre.y, scale: Math.max(scale, 0.8) });
    },
    handlers: {
      onKeyDown(event) {
        const act = keys[event.key];
        if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        act();
      },
      onPointerDown: (event) => void (grip.current = { x: event.clientX, y: event.clientY }),
      onPointerUp: () => void (grip.current = undefined),
      onPointerMove({ clientX, clientY, buttons, pointerId, currentTarget }) {
        const from = grip.current;
        // Capturing the pointer takes the click away from a box, so a slight slip must not count as a drag.
        if (!from || buttons !== 1 || Math.hypot(from.x - clientX, from.y - clientY) < 4) return;
        currentTarget.setPointerCapture?.(pointerId);
        grip.current = { x: clientX, y: clientY };
        pan(from.x - clientX, from.y - clientY);
      },
    },
  };
}
