import { useEffect, useRef } from "react";

/** A ref for an element that takes the focus when the control that had it is removed, as after signing in. */
export function useFocusFallback() {
  const ref = useRef<HTMLElement>(null);
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    let focused = document.activeElement;
    const note = (): void => void (focused = document.activeElement);
    const observer = new MutationObserver(() => {
      if (!focused?.isConnected) element.focus({ preventScroll: true });
    });
    observer.observe(element, { childList: true, subtree: true });
    document.addEventListener("focusin", note);
    return () => {
      observer.disconnect();
      document.removeEventListener("focusin", note);
    };
  }, []);
  return ref;
}
