import { fireEvent, render, screen } from "@testing-library/react";
import { StrictMode } from "react";
import type { App } from "redux-modulist";
import { Inspector } from "redux-modulist/inspector";

export const inspect = (app: App) => render(<Inspector app={app} />, { wrapper: StrictMode });
export const find = (label: string) => screen.getByLabelText(label);
export const frame = () => screen.getByLabelText(/^Dependency graph/);
export const drawn = () => [...frame().querySelectorAll("title")].map((title) => title.textContent);
export const listed = () => [...find("Instances").children].map((row) => row.getAttribute("title"));
export const select = (name: string) => fireEvent.click(find("Instances").children[listed().indexOf(name)]);
export const press = (text: string | RegExp) => fireEvent.click(screen.getByText(text));
export const heading = () => find("Details").querySelector("[role=heading]")?.textContent;
export const fact = (name: string) => screen.getByText(name, { selector: "dt" }).nextSibling!.textContent;
